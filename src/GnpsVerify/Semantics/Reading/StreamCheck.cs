using GnpsVerify.Diagnostics;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Finds what cannot be timed by a handshake, in the root or in an import.</summary>
internal static class StreamCheck
{
    public static void Check(Design design, DiagnosticBag messages)
    {
        foreach (var scope in design.Scopes.Where(scope => scope.Module.Stream?.When is not null).DistinctBy(scope => scope.Module))
            BuildCheck.RequireComputable(
                new ScopedExpr(scope.Module.Stream!.When!, scope, signal => design.ValueIn(scope, signal)),
                messages
            );
        var timed = design.Externals.Where(external => design.Stream is not null || external.Scope.Streaming is not null);
        foreach (var (_, external) in timed.Take(1))
            messages.HardwareError(
                Code.NotHardware.At(external.Span),
                $"a stream cannot time the steps, since the external '{external.Name}' works on every clock cycle",
                "Move the external to a model without a stream, which imports this one."
            );
        foreach (var import in design.Streams.DistinctBy(import => import.Scope.Instance!.Span))
        {
            CheckPlace(design, import, messages);
            CheckHeld(design, import, messages);
        }
    }

    private static void CheckPlace(Design design, StreamedImport import, DiagnosticBag messages)
    {
        var cause =
            import.Scope.Parent!.Streaming is { } outer ? $"it lies within '{outer.Prefix[..^1]}', which has one"
            : design.Stream is not null ? "the root has one"
            : design.CyclesPerStep > 1 || design.HasAutoCycles ? "a step of the root takes several clock cycles"
            : null;
        if (cause is not null)
            messages.Error(
                Code.NotHardware.At(import.Scope.Instance!.Span),
                $"'{import.Name}' cannot have a stream, since {cause}",
                "Import it into a model that takes a step on every clock cycle, or take its stream away."
            );
    }

    // Both would change between two steps.
    private static void CheckHeld(Design design, StreamedImport import, DiagnosticBag messages)
    {
        foreach (var held in import.Held)
        {
            var parts = held.Value.Walk().ToList();
            if (parts.Exists(part => part is Term.Call call && call.Function == MathFunction.Random))
                messages.Error(
                    Code.BadValue.At(held.Port.Span),
                    $"'{held.Port.Name}' must hold still between two steps of '{import.Name}', and it depends on random()",
                    "Assign the random number to a variable."
                );
            if (parts.Exists(part => part is Term.Read read && design.Slots[read.Slot].Kind == SlotKind.Leftover))
                messages.Error(
                    Code.BadValue.At(held.Port.Span),
                    $"'{held.Port.Name}' must hold still between two steps of '{import.Name}', and it is also an input",
                    "Copy it to a second variable, and make that the output."
                );
        }
    }
}
