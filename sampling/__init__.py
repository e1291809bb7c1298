"""Running chains, and turning their weighted states into estimates."""
