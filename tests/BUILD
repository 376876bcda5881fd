exports_files([
    "conftest.py",
    "requirements.txt",
])
