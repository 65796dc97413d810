command:
  ["{python}", "{here}/outside.py", "{instance}", "{solution}", "{seed}", "{time_limit}",
   "{iterations}", "{depot}"]
parameters: {depot: 0}
