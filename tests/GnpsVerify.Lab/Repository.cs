using GnpsVerify.Files;
using GnpsVerify.Projects;

namespace GnpsVerify.Lab;

internal static class Repository
{
    public static string Root { get; } = Project.Find(new Workspace(), AppContext.BaseDirectory).Root;

    public static IEnumerable<string> Examples => new Workspace().ModelsIn(PathOf("hdl"));

    public static string PathOf(string relative) => Path.Combine(Root, relative);
}
