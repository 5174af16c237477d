using CliWrap.Buffered;
using GnpsVerify.Lab;

namespace GnpsVerify.Tests.Editor;

[Trait("Needs", "neovim")]
public class NeovimTests : WorkspaceTests
{
    private const string Session = """
        local function ask(method, extra)
          local parameters = vim.tbl_extend("force", vim.lsp.util.make_position_params(), extra or {})
          return select(2, next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, parameters, 60000))).result
        end
        vim.cmd("edit heater.yaml")
        vim.api.nvim_buf_set_lines(0, 10, 11, true, { "  -   heat*0 -> haet" })
        vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end)
        io.write(vim.diagnostic.get(0)[1].message, "\n")
        vim.api.nvim_buf_set_lines(0, 10, 11, true, { "  -   heat*0 -> heat" })
        vim.wait(60000, function() return #vim.diagnostic.get(0) == 0 end)
        vim.lsp.util.apply_text_edits(ask("formatting"), vim.api.nvim_get_current_buf(), "utf-16")
        vim.fn.search("level")
        vim.lsp.util.apply_workspace_edit(ask("rename", { newName = "warmth" }), "utf-16")
        vim.cmd("wall")
        """;

    [Fact]
    public async Task Neovim_shows_an_error_formats_and_renames_with_the_lines_of_the_manual()
    {
        Work.Write("sensor.yaml", LanguageServerTests.Sensor);
        Work.Write("heater.yaml", LanguageServerTests.Heater);
        Work.Variables["PATH"] = $"{AppContext.BaseDirectory}:{Environment.GetEnvironmentVariable("PATH")}";
        Work.Variables["HOME"] = Work.Path;
        Work.Write("session.lua", Session);
        var result = await Work.Command(
                "nvim",
                "--headless",
                "-n",
                "-i",
                "NONE",
                "-u",
                Repository.PathOf("editors/neovim.lua"),
                "-c",
                "luafile session.lua",
                "-c",
                "qall!"
            )
            .ExecuteBufferedAsync();
        Assert.True(result.StandardOutput.StartsWith("unknown name 'haet'", StringComparison.Ordinal), result.StandardError);
        Assert.Equal(LanguageServerTests.Heater.Replace("level", "warmth") + "\n", File.ReadAllText(Work["heater.yaml"]));
        Assert.Equal(LanguageServerTests.Sensor.Replace("level", "warmth") + "\n", File.ReadAllText(Work["sensor.yaml"]));
        Assert.Contains(
            string.Join('\n', File.ReadLines(Repository.PathOf("editors/neovim.lua")).Skip(1)),
            File.ReadAllText(Repository.PathOf("docs/editor.md"))
        );
    }
}
