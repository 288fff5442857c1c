# Nothing to declare: this file has the module compiled.
