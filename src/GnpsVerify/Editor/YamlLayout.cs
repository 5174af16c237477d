using System.Text;
using GnpsVerify.Syntax.Yaml;
using YamlDotNet.Core;
using YamlDotNet.Core.Tokens;
using Token = YamlDotNet.Core.Tokens.Token;

namespace GnpsVerify.Editor;

/// <summary>
/// Sets the white space between the tokens of sound YAML. Line breaks stay where they are, and so do the order, the quotes, the
/// anchors and the choice between blocks and brackets. A block is indented by two, and blank lines shrink to one.
/// </summary>
internal sealed class YamlLayout(string source, Func<int, string, string> rewrite)
{
    private const int Step = 2;

    private readonly StringBuilder _laid = new();
    private readonly List<Block> _blocks = [];
    private readonly Stack<int> _brackets = [];

    // The blocks that were open at the last token, to one of which a comment below it may belong.
    private List<Block> _blocksBefore = [];
    private Token? _previous;
    private int _done,
        _lineStart,
        _lineIndent;
    private bool _opensBlock,
        _startsEntry,
        _mustLackLineEnd;

    private int BlockColumn => _blocks.Count == 0 ? -Step : _blocks[^1].Column;

    /// <summary><paramref name="rewrite"/> is given the start and the text of each scalar that stands on one line.</summary>
    public static string Of(string text, Func<int, string, string> rewrite)
    {
        var layout = new YamlLayout(text, rewrite);
        for (var scanner = new Scanner(new StringReader(ScannerText.Of(text))); scanner.MoveNext(); )
            layout.Take(scanner.Current!);
        return layout.Finish();
    }

    // Blank lines at the end go, but for those that a block scalar keeps.
    private string Finish()
    {
        var endOfTokens = _laid.Length;
        WriteGap(source.Length, indent: 0);
        while (_laid.Length > endOfTokens && _laid[^1] == '\n')
            _laid.Length--;
        return _laid.Length == 0 || _mustLackLineEnd ? $"{_laid}" : $"{_laid}\n";
    }

    private void Take(Token token)
    {
        // A list that stands in the column of its key has no tokens for its start and its end.
        if (token is Key or BlockEnd && _brackets.Count == 0 && !_opensBlock && _blocks is [.., { IsImplied: true }])
            _blocks.RemoveAt(_blocks.Count - 1);
        if (token is BlockEnd)
            _blocks.RemoveAt(_blocks.Count - 1);
        var isImplied = token is BlockEntry && !_opensBlock && _blocks is [.., { IsList: false }];
        _opensBlock |= token is BlockMappingStart or BlockSequenceStart || isImplied;
        _startsEntry |= token is Key or BlockEntry;
        if (LengthOf(token) > 0)
            Write(token, isImplied);
    }

    // YamlDotNet gives brackets no length.
    private static int LengthOf(Token token) =>
        token switch
        {
            StreamStart or StreamEnd => 0,
            FlowSequenceStart or FlowSequenceEnd or FlowMappingStart or FlowMappingEnd => 1,
            _ => (int)(token.End.Index - token.Start.Index),
        };

    private void Write(Token token, bool isImplied)
    {
        var start = (int)token.Start.Index;
        var indent = IndentOf(token);
        if (!WriteGap(start, indent) && IsSpaced(token))
            _laid.Append(' ');
        if (_opensBlock)
            _blocks.Add(new Block(_laid.Length - _lineStart, ColumnAt(start), token is BlockEntry, isImplied));
        if (token is FlowSequenceStart or FlowMappingStart)
            _brackets.Push(Math.Max(_lineIndent, BlockColumn));
        else if (token is FlowSequenceEnd or FlowMappingEnd)
            _brackets.Pop();

        var scanned = source.Substring(start, LengthOf(token));
        var isBlock = token is Scalar { Style: ScalarStyle.Literal or ScalarStyle.Folded };
        _done = start + (isBlock ? WriteBlock(scanned) : WriteFlow(token, scanned.TrimEnd()));
        _previous = token;
        _opensBlock = false;
        _startsEntry = false;
        _blocksBefore = [.. _blocks];
    }

    // Where the token goes if it starts a line.
    private int IndentOf(Token token) =>
        token is DocumentStart or DocumentEnd or VersionDirective ? 0
        : _brackets.TryPeek(out var outer) ? outer + (token is FlowSequenceEnd or FlowMappingEnd ? 0 : Step)
        : (_startsEntry || token is Value) && !_opensBlock ? BlockColumn
        : BlockColumn + Step;

    private bool IsSpaced(Token token) =>
        _previous is not (null or FlowSequenceStart or FlowMappingStart)
        && (
            token is not (Value or FlowEntry or FlowSequenceEnd or FlowMappingEnd)
            || _previous is Value
            || (token is Value && _previous is AnchorAlias)
        );

    // What reads as a no-break space at the end of a comment may be a letter, or half of one, in the file's own encoding.
    private static string Trimmed(string line) => line.TrimStart().TrimEnd(' ', '\t');

    private int ColumnAt(int offset) => offset == 0 ? 0 : offset - source.LastIndexOf('\n', offset - 1) - 1;

    /// <summary>Writes the comments and line breaks up to the next token. True if that starts a line.</summary>
    private bool WriteGap(int end, int indent)
    {
        var lines = source[_done..end].Split('\n');
        if (_previous is not null && Trimmed(lines[0]) is { Length: > 0 } trailing)
            _laid.Append("  ").Append(trailing);
        if (_previous is not null && lines.Length == 1)
            return false;
        var isAfterBlank = false;
        foreach (var (number, line) in lines.Index().Skip(_previous is null ? 0 : 1))
        {
            if (Trimmed(line) is { Length: > 0 } comment)
            {
                StartLine(IndentOfComment(line.IndexOf('#'), end, indent), isAfterBlank);
                _laid.Append(comment);
            }
            isAfterBlank = line.Trim().Length == 0 && (number < lines.Length - 1 || isAfterBlank);
        }
        StartLine(indent, isAfterBlank);
        return true;
    }

    // A comment goes with the next token, unless it stood further in, at the end of a block.
    private int IndentOfComment(int column, int next, int indentOfNext)
    {
        var block = _blocksBefore.FindLast(open => open.OldColumn <= column);
        return _brackets.Count > 0 ? _brackets.Peek() + Step
            : column > (next == source.Length ? 0 : ColumnAt(next)) ? Math.Max(block?.Column ?? 0, indentOfNext)
            : indentOfNext;
    }

    private void StartLine(int indent, bool isAfterBlank = false)
    {
        if (_laid.Length > 0)
            _laid.Append(isAfterBlank ? "\n\n" : "\n");
        (_lineStart, _lineIndent) = (_laid.Length, indent);
        _laid.Append(' ', indent);
    }

    /// <summary>The lines keep their indentation among each other. Returns how much of the source they were.</summary>
    private int WriteBlock(string scanned)
    {
        var block = new BlockScalar(scanned, _blocks.Count == 0 ? 0 : _blocks[^1].OldColumn);
        _laid.Append(Trimmed(block.Header));
        WriteLines(block.Lines, Math.Max(0, BlockColumn) + (block.StatedIndent ?? Step));
        _mustLackLineEnd = block.LacksLineEnd;
        return block.Length;
    }

    /// <summary>Any other token, whose indentation means nothing. Returns how much of the source it was.</summary>
    private int WriteFlow(Token token, string written)
    {
        var lines = written.Split('\n');
        if (lines.Length == 1)
            _laid.Append(token is Scalar ? rewrite((int)token.Start.Index, written) : written);
        else
            _laid.Append(Trimmed(lines[0]));
        WriteLines(lines.Skip(1).Select(line => line.Trim()), BlockColumn + Step);
        return written.Length;
    }

    private void WriteLines(IEnumerable<string> lines, int indent)
    {
        foreach (var line in lines)
        {
            StartLine(line.Length == 0 ? 0 : indent);
            _laid.Append(line);
        }
    }

    private sealed record Block(int Column, int OldColumn, bool IsList, bool IsImplied);
}
