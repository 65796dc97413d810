apart: {joint: true}
