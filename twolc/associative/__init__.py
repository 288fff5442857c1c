"""The associative model of Jäppinen and Ylilammi: analysis from the right, for open lexicons."""
