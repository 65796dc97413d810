"""The map of routes, as a picture and as a part of a page.

Start with `page`. `map_data` says what the scripts are given, in the texts of `words`. map.js
handles the pointer, drawing.js draws, and panel.js makes the lists beside the map.
"""
