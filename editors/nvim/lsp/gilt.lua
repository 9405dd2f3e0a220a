return require("gilt.client").config()
