"""The portable plugin: the compiled plugin's proxies, with algorithms that call the library."""
