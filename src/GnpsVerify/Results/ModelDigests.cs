using System.Runtime.CompilerServices;
using GnpsVerify.Semantics;
using GnpsVerify.Tools;

namespace GnpsVerify.Results;

/// <summary>A hash of all that gives a model its meaning, wherever its files lie and however its constants were given.</summary>
internal static class ModelDigests
{
    private static readonly ConditionalWeakTable<Design, string> Known = [];

    public static string Of(Design design) => Known.GetValue(design, Compute);

    private static string Compute(Design design) =>
        BuildCache.Key([
            Path.GetFileName(design.Root.Path),
            .. design.Sources.Select(source => source.Text),
            .. design.Modules.SelectMany(SettingsOf),
        ])[..16];

    // What options can change without a change to the text. An initial value may be random.
    private static IEnumerable<string> SettingsOf(Module module) =>
        [
            $"{module.Arithmetic}",
            .. module.Constants.Select(constant => $"{constant.Name}={constant.Definition.Value}"),
            .. module.Lists.Select(list => $"{list.Name}={list.Spelled(value => $"{value}")}"),
            .. module
                .Variables.Where(variable => variable.Initial.Value.Real != 0)
                .Select(variable => $"{variable.Signal.Name}={variable.Initial.Value}"),
        ];
}
