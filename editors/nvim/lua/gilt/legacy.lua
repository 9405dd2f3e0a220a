-- For Neovim 0.7 to 0.10: starts the server, and gives the buffer the keys that 0.11 has by itself.

local M = {}

local keys = {
  { "n", "K", vim.lsp.buf.hover },
  { "n", "gra", vim.lsp.buf.code_action },
  { "n", "grn", vim.lsp.buf.rename },
  { "n", "grr", vim.lsp.buf.references },
  { "n", "gO", vim.lsp.buf.document_symbol },
  { "n", "]d", vim.diagnostic.goto_next },
  { "n", "[d", vim.diagnostic.goto_prev },
  { "n", "<C-W>d", vim.diagnostic.open_float },
  { "i", "<C-S>", vim.lsp.buf.signature_help },
}

local function set_defaults()
  vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
  vim.bo.tagfunc = "v:lua.vim.lsp.tagfunc"
  for _, key in ipairs(keys) do
    local mode, sequence, action = unpack(key)
    if vim.fn.maparg(sequence, mode) == "" then
      vim.keymap.set(mode, sequence, action, { buffer = true })
    end
  end
end

local function project_root()
  local git = vim.fn.finddir(".git", vim.fn.escape(vim.fn.expand("%:p:h"), " ,") .. ";")
  return git ~= "" and vim.fn.fnamemodify(git, ":p:h:h") or nil
end

-- Neovim 0.7 neither sends the settings nor says that it can be asked for them.
local function send_settings(client)
  client.notify("workspace/didChangeConfiguration", { settings = client.config.settings })
end

local client_of_root = {}

--- Attaches the current buffer to its project's server, starting that if need be.
function M.attach(config)
  config.root_dir = project_root()
  config.on_init = send_settings
  local key = config.root_dir or ""
  local client = client_of_root[key] and vim.lsp.get_client_by_id(client_of_root[key])
  if not client or client.is_stopped() then
    client_of_root[key] = vim.lsp.start_client(config)
  end
  if client_of_root[key] then
    vim.lsp.buf_attach_client(0, client_of_root[key])
    set_defaults()
  end
end

return M
