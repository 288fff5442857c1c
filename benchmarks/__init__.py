"""Speed, memory and accuracy, of whole processes. Run each as `python -m benchmarks.NAME`."""
