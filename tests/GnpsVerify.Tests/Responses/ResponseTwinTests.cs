using System.Numerics;
using GnpsVerify.Responses;

namespace GnpsVerify.Tests.Responses;

/// <summary>Holds <c>response</c> to what <c>sim</c> does with seeded filters, whose coarse constants round far from those that are written.</summary>
[Trait("Needs", "nothing")]
public class ResponseTwinTests : WorkspaceTests
{
    private const int Settling = 400,
        Window = 200;

    [Fact]
    public void Gain_and_phase_are_those_of_a_tone_in_both_arithmetics()
    {
        var moved = 0;
        for (var seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            var model = Filter(random, strength: 0.8);
            var frequency = random.Next(1, Window / 2) / (double)Window;
            var (real, inFixed) = (ToneGain(model, frequency, isFixed: false), ToneGain(model, frequency, isFixed: true));
            moved += (real - inFixed).Magnitude > 0.01 ? 1 : 0;
            foreach (var isLinear in new[] { true, false })
            {
                var result = Respond(isLinear ? model : model.Replace("(x)", "clamp(x, -9, 9)"), frequency);
                var point = Assert.Single(result.Points);
                Assert.Equal(isLinear, result.Measurement is null);
                Assert.True((Gain(point.RealDb, point.RealDegrees) - real).Magnitude < 1e-3, $"{real} {point}\n{model}");
                Assert.True((Gain(point.FixedDb, point.FixedDegrees) - inFixed).Magnitude < 1e-3, $"{inFixed} {point}\n{model}");
            }
        }
        Assert.InRange(moved, 15, 30);
    }

    [Fact]
    public void An_impulse_grows_or_dies_at_the_rate_of_the_largest_pole()
    {
        var verdicts = new HashSet<bool?>();
        for (var seed = 0; seed < 40; seed++)
        {
            var model = Filter(new Random(seed), strength: 2.5, shown: "+ r1 + r2 + r3 + r4");
            var stability = Respond(model, 0.1).Stability!;
            if (stability.Written is not [{ Radius: > 0.97 and var radius }, ..])
            {
                verdicts.Add(stability.IsStableAsWritten);
                Assert.Equal(0, Outputs(model, Impulse(1000), isFixed: false)[^1]);
                continue;
            }
            var outputs = Outputs(model, Impulse(700), isFixed: false);
            var growth = Math.Pow(outputs[600..].Max(Math.Abs) / outputs[..100].Max(Math.Abs), 1.0 / 600);
            verdicts.Add(stability.IsStableAsWritten);
            Assert.True(radius < 1 || Math.Abs(growth - radius) < 0.02, $"{growth} {radius}\n{model}");
            Assert.Equal(radius < 1, stability.IsStableAsWritten);
        }
        Assert.Equal([false, true], verdicts.Order());
    }

    private static IEnumerable<double> Impulse(int steps) => Enumerable.Range(0, steps).Select(step => step == 0 ? 1.0 : 0);

    private static Complex Gain(double? db, double? degrees) =>
        Complex.FromPolarCoordinates(Math.Pow(10, db!.Value / 20), double.DegreesToRadians(degrees ?? 0));

    // Each register copies another, or adds up some of them with weights whose sizes come to less than the strength.
    private static string Filter(Random random, double strength, string shown = "")
    {
        const int Registers = 5;
        string Any() => $"r{random.Next(Registers)}";
        string Term() =>
            random.Next(3) switch
            {
                0 => $" + {random.NextDouble() * strength / 3:0.000} * {Any()}",
                1 => $" - {Any()} * {random.NextDouble() * strength / 3:0.000}",
                // A quotient has only the constants' fraction bits, so it is taken of a large value.
                _ => $" + -{Any()} * 65536 / {(3.2 + random.NextDouble()) / strength:0.000} * 0.0625 * 0.0625 * 0.0625 * 0.0625",
            };
        string Rule(int index) =>
            index > 0 && random.Next(3) == 0
                ? $"r{index - 1} => r{index}"
                : $"{0.2 + random.NextDouble():0.000} * (x){Term()}{Term()}{Term()} => r{index}";
        return $$"""
            module: {arithmetic: {kind: exact, frac_bits: 4}, real_encoding: Q8.24}
            aliases: {y: "r0 - 0.3 * {{Any()}} + 0.45 * (x) {{shown}}"}
            cells: [{contents: [x = 0, r0 = 0, r1 = 0, r2 = 0, r3 = 0, r4 = 0], input: [x], output: [y]}]
            rules: ["{{string.Join("\", \"", Enumerable.Range(0, Registers).Select(Rule))}}"]
            """;
    }

    private ResponseResult Respond(string model, double frequency) =>
        Response.Of(new SignalPath(Work.Load(model), "x", "y", new Dictionary<string, string>()), [frequency], null, default);

    private double[] Outputs(string model, IEnumerable<double> inputs, bool isFixed) =>
        [
            .. Work.Simulate(model, $"x\n{string.Join('\n', inputs.Select(input => $"{input:F9}"))}\n", isFixed)
                .Split(' ')
                .Select(double.Parse),
        ];

    private Complex ToneGain(string model, double frequency, bool isFixed)
    {
        var angle = 2 * Math.PI * frequency;
        var outputs = Outputs(model, Enumerable.Range(0, Settling + Window).Select(step => Math.Cos(angle * step)), isFixed);
        return Enumerable
                .Range(Settling, Window)
                .Aggregate(Complex.Zero, (sum, step) => sum + Complex.FromPolarCoordinates(outputs[step], -angle * step))
            * 2
            / Window;
    }
}
