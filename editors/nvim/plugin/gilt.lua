if vim.lsp.enable and require("gilt.options").autostart() then
  vim.lsp.enable("gilt")
end
