using GnpsVerify.Diagnostics;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Reads TENNCell's <c>backends</c> and <c>targets</c>. Stored models may hold anything there, so no fault is an error.</summary>
internal sealed class BackendsReader(DiagnosticBag messages)
{
    private const string Native = "native";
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
        else if (backend != Native || key.Text != "trace_semantics")
        {
            _forOtherTools.Add(setting);
        }
        else if ((value as YamlScalar)?.Text.ToLowerInvariant() is ("strict" or "weak") and var semantics)
        {
            _isStrict = semantics == "strict";
            _forMonitor.Add(setting);
        }
        else
        {
            messages.Warning(value.Span, $"{setting.What} is neither strict nor weak, and is not used", "Write one of the two.");
        }
    }

    private void WarnIfUnknown(YamlScalar name)
    {
        if (Names.Contains(name.Text, StringComparer.OrdinalIgnoreCase))
            return;
        messages.Warning(name.Span, $"unknown backend '{Printable.Shortened(name.Text)}'", Spelling.SuggestOrList(name.Text, Names));
        messages.IgnoredKeys.Add(name.Span);
    }
}
