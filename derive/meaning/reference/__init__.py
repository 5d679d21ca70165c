"""The plain numerical meaning of terms: a second opinion that shares no code with the kernel."""
