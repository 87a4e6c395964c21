"""Numbers in, frozen results out. Nothing here reads, writes or draws."""
