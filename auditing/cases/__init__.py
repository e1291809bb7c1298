"""The questions that an audit asks, with their right answers."""
