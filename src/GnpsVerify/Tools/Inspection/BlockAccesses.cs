using System.Numerics;
using System.Xml.Linq;
using SetBits = System.Collections.Immutable.ImmutableDictionary<System.Xml.Linq.XElement, System.Numerics.BigInteger>;

namespace GnpsVerify.Tools.Inspection;

internal enum AccessKind
{
    Read,
    BlockingWrite,
    OtherWrite,
}

/// <summary>One use of a variable. A read has only the bits that the block may not yet have set itself.</summary>
internal sealed record Access(AccessKind Kind, VariableBits Bits, XElement Node, bool IsInCall, bool IsInAssertion);

/// <summary>What one process of Verilator's tree reads and writes, in the order in which it runs, and through the functions and tasks that it calls.</summary>
internal sealed class BlockAccesses
{
    // Each call is followed anew, so calls within calls multiply.
    private const int MostCalls = 20_000;

    private readonly TreeVariables _variables;
    private readonly HashSet<XElement> _openCalls = [];
    private SetBits _set = SetBits.Empty;
    private int _calls;
    private int _openAssertions;

    public BlockAccesses(XElement block, TreeVariables variables)
    {
        _variables = variables;
        Block = block;
        Visit(block);
    }

    public XElement Block { get; }

    public List<Access> All { get; } = [];

    /// <summary>False if a call could not be followed.</summary>
    public bool IsComplete { get; private set; } = true;

    public IEnumerable<Access> Reads => All.Where(access => access is { Kind: AccessKind.Read, IsInAssertion: false });

    public IEnumerable<Access> Writes => All.Where(access => access.Kind != AccessKind.Read);

    public static bool IsAssignment(XElement node) => node.Name.LocalName is "assign" or "assigndly" or "contassign";

    // Verilator turns an assertion into an 'if' that first asks, in C++, whether assertions are on.
    private static bool IsAssertion(XElement node) =>
        node.Name == "if" && node.Elements().First().DescendantsAndSelf().Any(part => part.Name.LocalName is "cexpr" or "cmath");

    private void Visit(XElement node)
    {
        var parts = node.Elements().ToList();
        if (TreeVariables.ReferenceIn(node) is not null)
        {
            VisitIndexes(node);
            Note(AccessKind.Read, node);
        }
        else if (IsAssignment(node))
        {
            Visit(parts[0]);
            Write(node.Name == "assign" ? AccessKind.BlockingWrite : AccessKind.OtherWrite, parts[1]);
        }
        else if (node.Name == "if")
        {
            var assertions = IsAssertion(node) ? 1 : 0;
            Visit(parts[0]);
            _openAssertions += assertions;
            VisitAlternatives([parts.ElementAtOrDefault(1), parts.ElementAtOrDefault(2)]);
            _openAssertions -= assertions;
        }
        else if (node.Name == "case")
        {
            // A case that lacks an item makes a latch, which the circuit shows.
            Visit(parts[0]);
            VisitAlternatives([.. node.Elements("caseitem")]);
        }
        else if (node.Name.LocalName is "funcref" or "taskref")
            Call(node);
        else if (node.Name.LocalName is not ("sentree" or "var"))
            parts.ForEach(Visit);
    }

    private void VisitIndexes(XElement selected)
    {
        for (var select = selected; TreeVariables.IsSelect(select); select = select.Elements().First())
            select.Elements().Skip(1).ToList().ForEach(Visit);
    }

    // After them, a bit is set only if each of them sets it.
    private void VisitAlternatives(List<XElement?> alternatives)
    {
        var before = _set;
        SetBits? common = null;
        foreach (var alternative in alternatives)
        {
            _set = before;
            if (alternative is not null)
                Visit(alternative);
            common = common is null
                ? _set
                : common.ToImmutableDictionary(set => set.Key, set => set.Value & _set.GetValueOrDefault(set.Key));
        }
        _set = common ?? before;
    }

    private void Write(AccessKind kind, XElement target)
    {
        if (TreeVariables.ReferenceIn(target) is null)
        {
            target.Elements().ToList().ForEach(part => Write(kind, part));
            return;
        }
        VisitIndexes(target);
        Note(kind, target);
    }

    private void Call(XElement call)
    {
        var callees = _variables.Callees(call);
        var arguments = call.Elements("arg").Select(argument => argument.Elements().FirstOrDefault()).ToList();
        IsComplete &= callees.Count > 0 && ++_calls <= MostCalls;
        foreach (var callee in IsComplete ? callees : [])
        {
            var directions = callee
                .Elements("var")
                .Where(port => port.Attribute("dir") is not null && port.Text("name") != callee.Text("name"))
                .Select(port => port.Text("dir"));
            var passed = arguments
                .Zip(directions, (value, direction) => (Value: value, Direction: direction))
                .Where(argument => argument.Value is not null)
                .ToList();
            foreach (var argument in passed.Where(argument => argument.Direction != "output"))
                Visit(argument.Value!);
            if (_openCalls.Add(callee))
            {
                Visit(callee);
                _openCalls.Remove(callee);
            }
            foreach (var argument in passed.Where(argument => argument.Direction is "output" or "inout" or "ref"))
                Write(AccessKind.BlockingWrite, argument.Value!);
        }
    }

    private void Note(AccessKind kind, XElement node)
    {
        var bits = _variables.BitsOf(node);
        if (bits.Variable.Ancestors().Any(_openCalls.Contains))
            return;
        var set = _set.GetValueOrDefault(bits.Variable);
        // A loop sets its vector bit by bit, by an index that is not constant.
        if (kind == AccessKind.BlockingWrite)
            _set = _set.SetItem(bits.Variable, set | bits.Mask);
        if (kind == AccessKind.Read)
            bits = bits with { Mask = bits.Mask & ~set };
        if (bits.Mask != BigInteger.Zero)
            All.Add(new Access(kind, bits, node, IsInCall: _openCalls.Count > 0, IsInAssertion: _openAssertions > 0));
    }
}
