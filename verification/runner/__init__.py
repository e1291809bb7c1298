"""Running shards, here or on a cluster, and storing what they find. Nothing here decides a claim."""
