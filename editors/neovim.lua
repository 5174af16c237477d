-- Starts gnps-verify's language server for YAML files. Load this from init.lua with dofile(), or copy it there.
local client

vim.api.nvim_create_autocmd("FileType", {
  pattern = "yaml",
  callback = function(event)
    client = client or vim.lsp.start_client({ name = "gnps-verify", cmd = { "gnps-verify", "lsp" }, root_dir = vim.fn.getcwd() })
    vim.lsp.buf_attach_client(event.buf, client)
    vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
  end,
})
