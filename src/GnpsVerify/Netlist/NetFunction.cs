using GnpsVerify.Numbers;

namespace GnpsVerify.Netlist;

/// <summary>Logic that is written once and used in several places. It reads only its arguments and its own locals.</summary>
internal sealed record NetFunction(
    string Name,
    string Remark,
    ImmutableArray<Net.Named> Arguments,
    ImmutableArray<Net.Named> Locals,
    ImmutableArray<NetStatement> Statements,
    Net Result
)
{
    /// <summary>The assignments in the order in which they take effect. Each turn of a loop first assigns its counter.</summary>
    public IEnumerable<NetStatement.Assign> Unrolled => Statements.SelectMany(AssignmentsOf);

    private static IEnumerable<NetStatement.Assign> AssignmentsOf(NetStatement statement) =>
        statement is NetStatement.Loop(_, var counter, var count, var body)
            ? Enumerable.Range(0, count).SelectMany(step => body.SelectMany(AssignmentsOf).Prepend(new(counter, counter.Like(step))))
            : [(NetStatement.Assign)statement];
}

/// <summary>Statements take effect in order, and a local stands for its latest value.</summary>
internal abstract record NetStatement
{
    internal sealed record Assign(Net.Named Local, Net Value) : NetStatement;

    /// <summary>The counter runs from 0. Plain hardware unrolls the loop, and a schedule gives it a unit of this <paramref name="Name"/>.</summary>
    internal sealed record Loop(string Name, Net.Named Counter, int Count, ImmutableArray<NetStatement> Body) : NetStatement
    {
        public bool Sets(Net.Named local) => Body.OfType<Assign>().Any(assignment => assignment.Local == local);
    }
}

/// <summary>Collects the statements of a function. <paramref name="nameFor"/> gives a local a name that hides nothing.</summary>
internal sealed class FunctionBody(Func<string, string> nameFor)
{
    private readonly List<Net.Named> _arguments = [],
        _locals = [];
    private List<NetStatement> _statements = [];

    public Net.Named Argument(string wanted, Net like)
    {
        _arguments.Add(Fresh(wanted, like.Type));
        return _arguments[^1];
    }

    public Net.Named Declare(string wanted, NumberType type)
    {
        _locals.Add(Fresh(wanted, type));
        return _locals[^1];
    }

    /// <summary>A new local with this value.</summary>
    public Net.Named Let(string wanted, Net value)
    {
        var local = Declare(wanted, value.Type);
        Set(local, value);
        return local;
    }

    /// <summary>A value that may be used several times, and is still written once.</summary>
    public Net Keep(string wanted, Net value) => value is Net.Named or Net.Literal ? value : Let(wanted, value);

    public void Set(Net.Named local, Net value) =>
        _statements.Add(new NetStatement.Assign(local, value.Resized(local.Width, local.Signed)));

    public void Loop(string name, int count, Action<Net> body)
    {
        var counter = _locals.Find(local => local.Name == nameFor("_step")) ?? Declare("_step", NumberType.Logic(true, 32));
        var outer = _statements;
        _statements = [];
        body(counter);
        outer.Add(new NetStatement.Loop(name, counter, count, [.. _statements]));
        _statements = outer;
    }

    public NetFunction Returning(string name, string remark, Net result) =>
        new(name, remark, [.. _arguments], [.. _locals], [.. _statements], result);

    private Net.Named Fresh(string wanted, NumberType type)
    {
        var name = nameFor(wanted);
        for (var number = 2; _arguments.Concat(_locals).Any(other => other.Name == name); number++)
            name = nameFor($"{wanted}{number}");
        return new Net.Named(name, type);
    }
}
