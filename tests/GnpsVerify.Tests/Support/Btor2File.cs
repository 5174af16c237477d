using System.Globalization;
using System.Numerics;
using GnpsVerify.Netlist;

namespace GnpsVerify.Tests.Support;

/// <summary>A BTOR2 file as our emitter writes it, which can be built into a circuit on any values of its inputs and states.</summary>
internal sealed class Btor2File(string text)
{
    private readonly List<string[]> _lines =
    [
        .. text.Split('\n')
            .Select(line => line.Split(" ;")[0].Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words is [not [';', ..], _, ..]),
    ];

    /// <summary>The words of a file's outputs and bad states by name, and of its states' initial and next values by the state's line.</summary>
    internal sealed record View(
        Dictionary<string, Word> Outputs,
        Dictionary<int, Word> Initial,
        Dictionary<int, Word> Next,
        List<Word> Constraints,
        Dictionary<int, Word> Lines
    );

    /// <summary><paramref name="input"/> gets a name and a width, and <paramref name="state"/> a line and a width.</summary>
    public View Build(Circuit circuit, Func<string, int, Word> input, Func<int, int, Word> state)
    {
        var (widths, values) = (new Dictionary<string, int>(), new Dictionary<int, Word>());
        var view = new View([], [], [], [], values);
        foreach (var words in _lines)
        {
            Word At(int position) => int.Parse(words[position]) is var line && line < 0 ? circuit.Not(values[-line]) : values[line];
            var (line, kind) = (int.Parse(words[0]), words[1]);
            if (kind == "sort")
                widths[words[0]] = int.Parse(words[3]);
            else if (kind is "output" or "bad")
                view.Outputs[words.ElementAtOrDefault(3) ?? words[0]] = At(2);
            else if (kind is "init" or "next")
                (kind == "init" ? view.Initial : view.Next)[int.Parse(words[3])] = At(4);
            else if (kind == "constraint")
                view.Constraints.Add(At(2));
            else if (kind is "input" or "state")
                values[line] = kind == "input" ? input(words.ElementAtOrDefault(3) ?? "", widths[words[2]]) : state(line, widths[words[2]]);
            else
                values[line] = Operation(circuit, words, widths[words[2]], At);
        }
        return view;
    }

    private static Word Operation(Circuit circuit, string[] words, int width, Func<int, Word> at) =>
        words[1] switch
        {
            "const" => Word.Of(BigInteger.Parse("0" + words[3], NumberStyles.AllowBinarySpecifier), width),
            "slice" => at(3).Slice(int.Parse(words[5]), width),
            "uext" or "sext" => at(3).Resize(width, words[1] == "sext"),
            "concat" => at(4).Below(at(3)),
            "not" => circuit.Not(at(3)),
            "ite" => circuit.Choose(at(3), at(4), at(5)),
            var other => circuit.Apply(Enum.Parse<Op>(other, ignoreCase: true), at(3), at(4)),
        };
}
