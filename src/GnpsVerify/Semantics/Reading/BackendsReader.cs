using GnpsVerify.Diagnostics;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Reads TENNCell's <c>backends</c> and <c>targets</c>. Stored models may hold anything there, so no fault is an error.</summary>
internal sealed class BackendsReader(DiagnosticBag messages)
{
    private const string Native = "native";
    private const string Semantics = "trace_semantics";
    private static readonly string[] Names = [Native, "mc2", "sva", "prism", "spin", "english", "custom"];

    private readonly List<UncheckedPart> _forMonitor = [],
        _forOtherTools = [];
    private bool? _isStrict;

    public bool IsForMonitor(YamlMap property, string id)
    {
        if (property["targets"] is not { } targets)
            return true;
        var names = targets.Items.OfType<YamlScalar>().ToList();
        names.ForEach(WarnIfUnknown);
        _forMonitor.Add(new UncheckedPart(targets.Span, $"the targets of '{id}'"));
        // A misspelt name must not switch a check off.
        return names.Any(name => !Names.Skip(1).Contains(name.Text, StringComparer.OrdinalIgnoreCase));
    }

    public Expectations Complete(Expectations expectations, YamlNode? backends)
    {
        foreach (var (name, body) in (backends as YamlMap)?.Entries ?? [])
        {
            WarnIfUnknown(name);
            foreach (var (key, value) in (body as YamlMap)?.Entries ?? [])
                ReadSetting(name.Text, key, value);
        }

        return expectations with
        {
            StrictInMonitor = _isStrict,
            ForMonitor = [.. _forMonitor],
            ForOtherTools = [.. _forOtherTools],
        };
    }

    private void ReadSetting(string backend, YamlScalar key, YamlNode value)
    {
        var setting = new UncheckedPart(key.Span, $"backends.{backend}.{key.Text}");
        if (key.Text == "raw")
        {
            foreach (var entry in value.Items)
                _forOtherTools.Add(
                    new UncheckedPart(
                        entry.Span,
                        $"the raw {backend.ToUpperInvariant()} code{((entry as YamlMap)?["id"] is YamlScalar id ? $" '{id.Text}'" : "")}"
                    )
                );
        }
        else if (backend != Native || key.Text != Semantics)
        {
            // The monitor is our own, so a slip in its one setting changes a check.
            if (backend == Native && Spelling.Suggest(key.Text, [Semantics], "") is { Length: > 0 } suggestion)
                Ignore(key, "key", suggestion);
            _forOtherTools.Add(setting);
        }
        else if ((value as YamlScalar)?.Text.ToLowerInvariant() is ("strict" or "weak") and var semantics)
        {
            _isStrict = semantics == "strict";
            _forMonitor.Add(setting);
        }
        else
        {
            messages.Warning(
                Code.UnusedSetting.At(value.Span),
                $"{setting.What} is neither strict nor weak, and is not used",
                "Write one of the two."
            );
        }
    }

    private void WarnIfUnknown(YamlScalar name)
    {
        if (!Names.Contains(name.Text, StringComparer.OrdinalIgnoreCase))
            Ignore(name, "backend", Spelling.SuggestOrList(name.Text, Names));
    }

    private void Ignore(YamlScalar name, string what, string remedy)
    {
        messages.Warning(Code.UnknownKey.At(name.Span), $"unknown {what} '{Printable.Shortened(name.Text)}'", remedy);
        messages.IgnoredKeys.Add(name.Span);
    }
}
