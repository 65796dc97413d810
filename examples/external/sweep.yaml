command: ["{python}", "{here}/sweep.py", "{instance}", "{solution}", "{start_angle}"]
parameters: {start_angle: 0}
supports: [a mixed fleet, a limited fleet]
