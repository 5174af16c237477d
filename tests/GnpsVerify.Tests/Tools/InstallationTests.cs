namespace GnpsVerify.Tests.Tools;

/// <summary>Tools as other machines have them.</summary>
public class InstallationTests : WorkspaceTests
{
    [Fact]
    public async Task Doctor_knows_a_version_that_is_too_old_and_what_a_missing_tool_costs()
    {
        foreach (var tool in new[] { "iverilog", "vvp" })
            Work.Script($"tools/{tool}", "echo 'Icarus Verilog version 10.3 (stable)'");
        Work.Variables["PATH"] = Work["tools"];
        var said = await Work.ExpectAsync(3, "doctor");
        Assert.Matches("iverilog +10.3 +too old: 11.0 or later is needed", said);
        Assert.Matches("z3 +MISSING +so you cannot use prove;", said);
    }

    [Fact]
    public async Task The_compiler_is_the_one_that_Verilator_was_configured_for()
    {
        Work.Write("root/include/verilated.mk", "AR = ar\nCXX = other-c++ -std=c++20\n");
        Work.Script("tools/verilator_bin", $"case $1 in --getenv) echo '{Work["root"]}';; *) echo 'Verilator 5.040';; esac");
        Work.Script("tools/other-c++", "echo 'other 19.1.0'");
        Work.Script("tools/make", "echo 'GNU Make 4.3'");
        Work.Variables["PATH"] = Work["tools"];
        Assert.Matches(@"other-c\+\+ +19.1.0", await Work.ExpectAsync(0, "doctor"));
    }

    [Fact]
    public async Task A_temporary_folder_that_tools_cannot_name_is_not_used()
    {
        Work.Variables["TMPDIR"] = Directory.CreateDirectory(Work["Zoë's $temp"]).FullName;
        Work.Write("modèle/model.yaml", Adder);
        Work.Write("modèle/côté.sv", AdderRtl());
        await Work.ExpectAsync(0, "modèle/model.yaml", "--rtl", "modèle/côté.sv", "--sim", "all", "--cycles", "50");
    }

    [Fact]
    public async Task An_annotation_names_its_file_from_the_root_of_the_workspace()
    {
        Work.Write("model.yaml", WithRules("c -> b"));
        (Work.Variables["GITHUB_ACTIONS"], Work.Variables["GITHUB_WORKSPACE"]) = ("true", Path.GetDirectoryName(Work.Path));
        Assert.Contains("::error file=my work/model.yaml,line=3", await Work.ExpectAsync(2, "model.yaml"));
    }
}
