"""Finding aids: their ids, their repositories, and their places in a Tektonik."""
