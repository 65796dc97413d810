# Sets nothing: each algorithm takes the parameters of its paper for the problem at hand.
