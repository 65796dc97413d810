command: ["{python}", "{here}/outside.py", "{instance}", "{solution}"]
supports: [travel times, distance limits, home depots, open routes]
