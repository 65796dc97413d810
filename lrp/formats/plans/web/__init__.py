"""The map of routes as an HTML page that needs no other file. A study's report shows it too.

Start with `page`. `map_data` says what the scripts are given, map.js handles the pointer,
drawing.js draws, and panel.js makes the lists beside the map.
"""
