using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Syntax.Expressions;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Semantics.Reading;

/// <summary>Reads <c>module.stream</c>. Each fault is an error, since a handshake that is misread checks something else.</summary>
internal sealed class HandshakeReader(NameScope scope, DiagnosticBag messages)
{
    public Handshake Read(YamlNode node, IEnumerable<(string Name, SourceSpan Span)> otherPorts)
    {
        var handshake = node is YamlScalar word
            ? Axis(word)
            : Written(node.Map("'axis', or a mapping with 'in' and 'out'").Expect(messages, Keys.Stream, Severity.Error));
        var taken = otherPorts.DistinctBy(port => port.Name).ToDictionary();
        foreach (var signal in handshake.Signals.Where(signal => !taken.TryAdd(signal.Name, signal.Span)))
            messages.Error(
                Code.DuplicateName.At(signal.Span),
                $"'{signal.Name}' is the name of another port, at {taken[signal.Name]}",
                "A stream adds its own ports. Do not declare them, or give them other names."
            );
        return handshake;
    }

    private static Handshake Axis(YamlScalar word)
    {
        word.OneOf("axis");
        return Handshake.Axis(word.Span);
    }

    private static Signal Port(YamlScalar name, SignalKind kind) => new(name.Identifier(), kind, NumberType.Bit, name.Span);

    private Handshake Written(YamlMap stream)
    {
        YamlMap Side(string key, string[] keys) =>
            (
                stream[key]
                ?? throw new InputException(
                    Code.MissingKey.At(stream.Span),
                    $"'{key}' is missing",
                    $"Write '{key}: {{valid: NAME, ready: NAME}}'."
                )
            )
                .Map("{valid: NAME, ready: NAME}")
                .Expect(messages, keys, Severity.Error);
        var input = Side("in", Keys.StreamIn);
        var output = Side("out", Keys.StreamOut);
        return new Handshake(
            stream.Span,
            Port(input.Required("valid"), SignalKind.InputPort),
            input.Value("ready") is { } inReady ? Port(inReady, SignalKind.OutputPort) : null,
            Port(output.Required("valid"), SignalKind.OutputPort),
            output.Value("ready") is { } outReady ? Port(outReady, SignalKind.InputPort) : null,
            output.Value("when") is { } when ? scope.BinderOver(scope.ResolveShown).Condition(new Phrase(when)) : null
        );
    }
}
