using GnpsVerify.Projects;

namespace GnpsVerify.Lab;

internal static class Repository
{
    public static string Root { get; } = Project.Find(AppContext.BaseDirectory).Root;

    public static IEnumerable<string> Examples => ModelFinder.In(PathOf("hdl"));

    public static string PathOf(string relative) => Path.Combine(Root, relative);
}
