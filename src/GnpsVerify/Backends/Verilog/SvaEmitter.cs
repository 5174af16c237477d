using GnpsVerify.Analysis;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Lowering;
using GnpsVerify.Netlist;
using GnpsVerify.Semantics;

namespace GnpsVerify.Backends.Verilog;

/// <summary>Writes a model's properties as a checker module, and a file that binds it to the design.</summary>
internal static class SvaEmitter
{
    private const string PathMacro = "GNPS_DUT";

    public static List<EmittedFile> Emit(Design design, Action<Diagnostic> warn, string suffix = "")
    {
        RefuseStreams(design);
        var root = design.Root;
        Array.ForEach(UncheckedPart.Warning(design, isMonitor: false), warn);
        var obstacles = design
            .Properties.Select(property => (Property: property, Warning: Obstacle(design, property)))
            .ToLookup(entry => entry.Warning is not null);
        foreach (var (_, warning) in obstacles[true])
            warn(warning!);
        foreach (
            var condition in obstacles[false]
                .SelectMany(entry => entry.Property.Conditions)
                .Where(condition => MayOverflow(design, condition))
        )
            warn(ConditionArithmetic.OverflowWarning(condition.Source, "may overflow; prove tells whether it can"));
        if (!obstacles[false].Any())
            throw new InputException(
                Code.NothingToCheck.At(root.Span),
                "the model has no property that a checker could check",
                "Add one under verification.properties."
            );

        var modules = new NamePool([
            .. design.Modules.Select(module => module.Name),
            .. design.Externals.Select(external => external.Instance.Header!.Name),
            .. root.Ports.Select(port => port.RtlName),
        ]);
        var checker = CheckerLowering.Lower(design, modules.Take($"{root.Name}_checker"), obstacles[false].Select(entry => entry.Property));
        var text = new SvModuleWriter(checker.Module).Write(
            (code, names, print) =>
                new SvAssertions(design, checker, code, names, print).Write(obstacles[true].Select(entry => entry.Property))
        );
        return
        [
            new EmittedFile($"{root.Stem}{suffix}_checker.sv", text, root.Path),
            new EmittedFile($"{root.Stem}{suffix}_bind.sv", Binding(design, checker, modules.Take($"{root.Name}_bind")), root.Path),
        ];
    }

    // The checker module would take each clock cycle for a step.
    private static void RefuseStreams(Design design)
    {
        if ((design.Stream ?? design.Streams.FirstOrDefault()?.Stream) is { } stream)
            throw new InputException(
                Code.NotHardware.At(stream.Span),
                "no checker module is written for a model with a stream, or with an import that has one",
                "Check its properties with verify, prove or monitor."
            );
    }

    private static bool MayOverflow(Design design, ScopedExpr condition) =>
        condition.Term.Risks().Any() && Invariants.Of(design).MayOverflow(condition);

    private static Diagnostic? Obstacle(Design design, Property property)
    {
        Diagnostic LeftOut(string cause, string remedy) =>
            Diagnostic.Warning(Code.PropertyLeftOut.At(property.Span), $"the property '{property.Id}' is left out: {cause}", remedy);
        if (!property.CanCompute)
            return LeftOut("hardware arithmetic cannot compute its condition", "Check it with verify or monitor.");
        var read = property.Conditions.SelectMany(condition => design.Timeless(condition).Slots()).ToHashSet();
        if (design.DelayLines.SelectMany(line => line.Hidden).FirstOrDefault(hidden => read.Contains(hidden.Index)) is { } inRam)
            return LeftOut(
                $"'{inRam.Name}' is kept in RAM, where a checker cannot see it",
                "Check it with verify or prove, or use --no-ram."
            );
        return property is { Kind: PropertyKind.Response, Earliest: > Limits.CheckerDelay }
            ? LeftOut(
                $"its window begins more than {Limits.CheckerDelay:N0} rows after its trigger",
                "Shorten the delay with --set, or begin the window sooner."
            )
            : null;
    }

    private static string Binding(Design design, CheckerNetlist checker, string holder)
    {
        var root = design.Root;
        var clocking = new[] { checker.Module.Clocking.Clock, checker.Module.Clocking.Reset }.OfType<Net.Named>();
        var instance = $"{Sv.Name(checker.Module.Name)} {new RtlNames(design, root).Pool.Take("gnps_checker")} (";
        IEnumerable<(string, string?)> Pins(string prefix) =>
            checker
                .Taps.InsertRange(0, clocking.Select(net => (net, ImmutableArray.Create(net.Name))))
                .Select(tap => ($".{Sv.Name(tap.Port)}({prefix}{string.Join('.', tap.Path.Select(Sv.Name))})", (string?)null))
                .Concat(SameConstants(checker, prefix));
        return new CodeWriter()
            .Line($"// Generated by gnps-verify from {Sv.Comment(Path.GetFileName(root.Path))}. Edit the model, not this file.")
            .Line("`ifdef __ICARUS__")
            .Line($"// Icarus has no bind. Name the design's instance with -D{PathMacro}=tb.dut. With -s, also give -s {holder}.")
            .Open($"module {Sv.Name(holder)};")
            .Lines([$"`ifndef {PathMacro}", $"define_{PathMacro}_as_the_path_of_the_instance_to_check stop ();", "`else"])
            .Open(instance)
            .Separated(Pins($"`{PathMacro}."))
            .Close(");")
            .Line("`endif")
            .Close("endmodule")
            .Line("`elsif YOSYS")
            .Line("// Yosys would pass over a bind, and then prove nothing.")
            .Line("`yosys_has_no_bind_so_instantiate_the_checker_beside_the_design")
            .Line("`else")
            .Open($"bind {Sv.Name(root.Name)} {instance}")
            .Separated(Pins(""))
            .Close(");")
            .Line("`endif")
            .ToString();
    }

    private static (string, string?)[] SameConstants(CheckerNetlist checker, string prefix)
    {
        var tests = checker.BuiltIn.Select(parameter => $"{prefix}{Sv.Name(parameter.Name)} == {Sv.Literal(parameter.Value!)}");
        return checker.SameConstants is { } port
            ? [($".{Sv.Name(port)}({string.Join(" && ", tests)})", "For RTL that lacks these parameters, write 1'b1.")]
            : [];
    }
}
