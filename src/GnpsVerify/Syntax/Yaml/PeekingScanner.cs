using YamlDotNet.Core;
using YamlDotNet.Core.Tokens;

namespace GnpsVerify.Syntax.Yaml;

/// <summary>
/// YamlDotNet's parser looks ahead twice after an anchored value in braces, and its scanner moves on each time, so it loses the comma
/// in <c>{a: &amp;t 1, b: *t}</c>. This one stays on a comma until it is consumed.
/// </summary>
internal sealed class PeekingScanner(string text) : IScanner
{
    private readonly Scanner _scanner = new(new StringReader(text));

    public Mark CurrentPosition => _scanner.CurrentPosition;

    public Token? Current => _scanner.Current;

    public bool MoveNext() => _scanner.MoveNext();

    public bool MoveNextWithoutConsuming() => Current is FlowEntry || _scanner.MoveNextWithoutConsuming();

    public void ConsumeCurrent() => _scanner.ConsumeCurrent();
}
