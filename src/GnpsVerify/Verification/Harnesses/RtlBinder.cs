using GnpsVerify.Diagnostics;
using GnpsVerify.Language;
using GnpsVerify.Tools;
using GnpsVerify.Tools.Inspection;

namespace GnpsVerify.Verification.Harnesses;

/// <summary>Finds a design's ports, registers and externals in RTL that someone else wrote.</summary>
internal sealed class RtlBinder(Design design, RtlInstance rtl, IReadOnlyDictionary<string, string> map, Action<Diagnostic> warn)
{
    private const string Remedy = "If it was renamed, add --map MODEL_NAME=RTL_NAME.";

    private readonly DiagnosticBag _messages = new();

    public Harness Bind(HdlSources sources)
    {
        var probes = SignalMap.Apply(design, map);
        PortMatch.Check(
            [.. probes.Where(entry => entry.Probe.IsPort).Select(entry => (entry.Probe.RtlPath, entry.Probe.Signal))],
            rtl,
            Remedy,
            _messages
        );
        CheckExternals([.. probes.Select(entry => entry.Probe)]);

        var (found, skipped, unloadable) = (ImmutableArray.CreateBuilder<Probe>(), new List<string>(), new List<string>());
        foreach (var (probe, isMapped) in probes)
        {
            var signal = rtl.FindSignal(probe.RtlPath);
            var fault =
                probe.IsPort ? null
                : signal is null ? $"there is no {probe.RtlPath}"
                : signal.Width != probe.Type.Width ? $"{probe.RtlPath} has {signal.Width} bits, not {probe.Type.Width}"
                : null;
            if (fault is null)
                found.Add(probe);
            else if (probe.Role == ProbeRole.Register && !isMapped)
                skipped.Add($"{probe.Name} ({fault})");
            else
                _messages.Error(
                    probe.Signal.Span,
                    $"cannot find '{probe.Name}' in the module '{rtl.Module}' at {rtl.Span}: {fault}",
                    Remedy
                );
            if (probe.Role == ProbeRole.Register && signal?.IsRegister == false)
                unloadable.Add(probe.RtlPath);
        }
        PortMatch.Finish(_messages, warn);
        return new Harness(design, rtl.Module, [], sources, found.ToImmutable())
        {
            NotCompared = skipped,
            JumpObstacle =
                skipped.Count > 0 ? "not every register was found in the RTL"
                : unloadable.Count > 0 ? $"{Printable.List(unloadable, 3)} cannot be loaded, having no clocked assignment"
                : null,
        };
    }

    // The model takes an external's outputs on trust, so it must be the very module, with the very parameters.
    private void CheckExternals(List<Probe> probes)
    {
        foreach (var (scope, instance) in design.Externals)
        {
            var pin = probes.Find(probe => probe.Name.StartsWith($"{scope.Prefix}{instance.Name}.", StringComparison.Ordinal));
            if (pin is null || rtl.FindInstance(string.Join('.', pin.Path[..^1])) is not { } actual)
                continue;
            if (actual.Module != instance.Header!.Name)
                _messages.Error(
                    instance.Span,
                    $"'{instance.Name}' is a '{instance.Header.Name}' here, and a '{actual.Module}' at {actual.Span}",
                    "Make the two agree."
                );
            ExternalCheck.Match(instance.Header, actual, _messages);
            foreach (var (name, value) in actual.Parameters)
            {
                if (
                    instance.Parameters.FirstOrDefault(parameter => parameter.Name == name)?.Number is { } wanted
                    && double.TryParse(value, out var given)
                    && given != wanted.Value.Real
                )
                    _messages.Error(
                        wanted.At.Span,
                        $"the parameter {name} of '{instance.Name}' is {wanted.Value} here, and {value} in the module at {rtl.Span}",
                        "Make the two agree."
                    );
            }
        }
    }
}
