using System.Reflection;
using System.Text.Json;
using GnpsVerify.Lab;

namespace GnpsVerify.Tests.Editor;

[Trait("Needs", "nothing")]
public class ExtensionTests
{
    [Theory]
    [InlineData("editors/vscode/package.json")]
    [InlineData("editors/vscode/package-lock.json")]
    public void The_extension_has_the_version_of_the_program(string file)
    {
        var version = typeof(Model).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
        using var package = JsonDocument.Parse(File.ReadAllText(Repository.PathOf(file)));
        Assert.Equal(version, package.RootElement.GetProperty("version").GetString());
    }
}
