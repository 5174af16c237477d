using CsCheck;
using GnpsVerify.Backends;
using GnpsVerify.Files;
using GnpsVerify.Lab;
using GnpsVerify.Loading;
using GnpsVerify.Lowering;
using GnpsVerify.Netlist;
using GnpsVerify.Reference;
using GnpsVerify.Semantics;
using GnpsVerify.Stimulus;

namespace GnpsVerify.Tests.Reference;

/// <summary>Every other statement of a step is held equal to the interpreter, on random models.</summary>
[Trait("Needs", "nothing")]
public class TwinTests : WorkspaceTests
{
    [Fact]
    public void Each_twin_has_the_same_state_coverage_and_overflow() => CompareTwins(15);

    [Fact]
    [Trait("Speed", "slow")]
    public void So_has_each_twin_of_many_more_models() => CompareTwins(80);

    private static void CompareTwins(int models) => ForModels(models, (design, rows) =>
        {
            FixedMachine[] recording =
            [
                new FixedInterpreter(design, onWords: false),
                new FixedInterpreter(design),
                new CompiledFixedMachine(design),
                new CompiledFixedMachine(design, fastPaths: new FastPaths([])),
                .. PackedFixedMachine.Suits(design) ? [new PackedFixedMachine(design)] : Array.Empty<FixedMachine>(),
            ];
            FixedMachine[] all = [.. recording, new CompiledFixedMachine(design, Noted.Nothing)];
            foreach (var row in rows)
            {
                foreach (var machine in all)
                {
                    row.ApplyTo(machine);
                    machine.Overflowed = false;
                    machine.Run(Math.Min(row.Cycles, 3));
                    machine.Drive();
                    Assert.Equal([.. all[0].State, .. all[0].Driven], (long[])[.. machine.State, .. machine.Driven]);
                    Assert.Equal(all[0].Fired, machine.Fired);
                }
                Assert.All(recording, machine => Assert.Equal(all[0].Overflowed, machine.Overflowed));
            }
            Assert.All(recording, machine => Assert.Equal(all[0].Seen, machine.Seen));
            Assert.All(recording, machine => Assert.Equal(all[0].EverFired, machine.EverFired));
        });

    [Fact]
    public void Compiled_real_arithmetic_gives_the_same_doubles() => ForModels(30, (design, rows) =>
        {
            var (plain, compiled) = (new RealMachine(design), new RealMachine(design));
            compiled.Compile();
            foreach (var row in rows)
            {
                foreach (var (input, value) in design.Inputs.Zip(row.Inputs))
                    plain.State[input.Index] = compiled.State[input.Index] = input.Type.Real(value);
                // A step that has no value, as with a zero divisor, must have none in both.
                Assert.Equal(Record.Exception(() => plain.Run(2))?.Message, Record.Exception(() => compiled.Run(2))?.Message);
                Assert.Equal(
                    design.Registers.Select(slot => plain.State[slot.Index]),
                    design.Registers.Select(slot => compiled.State[slot.Index])
                );
            }
        });

    [Fact]
    public void The_BTOR2_file_takes_the_same_steps() => ForModels(20, (design, rows) =>
        {
            var (file, model, states) = (
                new Btor2File(Btor2Emitter.Emit(design, _ => { }).Text),
                new FixedInterpreter(design),
                (Dictionary<int, Word>?)null
            );
            foreach (var row in rows.Take(12))
            {
                row.ApplyTo(model);
                model.Drive();
                Word Input(string name, int width) => Word.Of(model.State[design.Inputs.First(input => input.Name == name).Index], width);
                states ??= file.Build(new Circuit(), Input, (_, width) => Word.Of(0, width)).Initial;
                var view = file.Build(new Circuit(), Input, (line, _) => states[line]);
                Assert.Equal(
                    design.Driven.Select((net, index) => Word.Of(model.Driven[index], net.Value.Type.Width)),
                    design.Driven.Select(net => view.Outputs[net.Name])
                );
                model.Run(1);
                states = view.Next;
                Assert.Equal(design.Registers.Select(slot => Word.Of(model.State[slot.Index], slot.Type.Width)), states.Values);
            }
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_circuit_for_proofs_has_the_same_next_state_and_overflow(bool isForSchedule) => ForModels(30, (design, rows) =>
        {
            var model = new FixedInterpreter(design, onWords: false);
            foreach (var row in rows.Take(10))
            {
                row.ApplyTo(model);
                var circuit = new ModelCircuit(
                    new Circuit(),
                    design,
                    [.. design.Slots.Select(slot => Word.Of(model.State[slot.Index], slot.Type.Width))],
                    byReciprocal: true,
                    isForSchedule
                );
                model.Overflowed = false;
                model.Drive();
                model.Run(1);
                Assert.Equal(model.Overflowed ? Word.True : Word.False, circuit.Overflows);
                Assert.All(design.RegisterUpdates, update =>
                    Assert.Equal(Word.Of(model.State[update.Slot.Index], update.Slot.Type.Width), circuit.Next(update))
                );
            }
        });

    [Fact]
    public void Every_value_is_within_the_range_of_its_term() => ForModels(30, (design, rows) =>
        {
            var model = new FixedInterpreter(design);
            var reference = new ReferenceEvaluator(model.State);
            var terms = design
                .Rules.SelectMany(rule => rule.Guard.Walk().Concat(rule.Production.Walk()))
                .Where(term => term is not (Term.Operation { NeedsRounding: true } or Term.Words))
                .ToList();
            foreach (var row in rows.Take(10))
            {
                row.ApplyTo(model);
                Assert.DoesNotContain(terms, term => !term.Range.Contains(reference.Value(term)));
                model.Run(1);
            }
        });

    [Fact]
    public void A_stride_lands_where_stepping_would()
    {
        var strides = 0;
        void Compare(Design design, List<StimulusRow> rows)
        {
            var (stepped, strider) = (new FixedInterpreter(design), new FixedInterpreter(design));
            foreach (var row in rows.Take(30))
            {
                row.ApplyTo(stepped);
                row.ApplyTo(strider);
                long[] before = [.. strider.State];
                strider.Run(1);
                var skipped = Stride.Skip(strider, before, most: 150, margin: 0);
                stepped.Run(1 + skipped);
                strides += skipped > 1 && !before.SequenceEqual(strider.State) ? 1 : 0;
                Assert.Equal(stepped.State, strider.State);
                Assert.Equal(stepped.Seen, strider.Seen);
            }
        }

        ForModels(120, Compare);
        Compare(LoadExample("fpga/ledwalk", ("STEP_DELAY", "100")), [.. Enumerable.Repeat(new StimulusRow([]), 30)]);
        var sawtooth = Work.Load(
            "cells: [{contents: [n = 0, m = 0]}]\nrules: [1 -> n, 'mod(n, 70) == 69 || bit(n, 8) == 1 | 1 -> m', 'select(abs(n - 99) < 5, 2, min(n, 0)) > 0 | 1 -> m']"
        );
        Compare(sawtooth, [.. Enumerable.Repeat(new StimulusRow([]), 30)]);
        Assert.True(strides > 20, $"only {strides} strides were tried");
    }

    [Fact]
    public void A_large_model_is_packed_or_compiled_in_parts_with_the_same_result()
    {
        var design = Work.Load(SizedModels.Large(400));
        FixedMachine[] all =
        [
            new FixedInterpreter(design),
            new CompiledFixedMachine(design),
            Assert.IsType<PackedFixedMachine>(FixedMachine.For(design, 200)),
        ];
        foreach (var machine in all)
        {
            new StimulusRow([50 << 16]).ApplyTo(machine);
            machine.Run(200);
        }
        Assert.All(all, machine => Assert.Equal(all[0].State, machine.State));
    }

    // A seed fixes only CsCheck's first case, so that case is the list of all the models' seeds.
    private static void ForModels(int count, Action<Design, List<StimulusRow>> check) =>
        Gen
            .Long.Array[count]
            .Sample(seeds => Array.ForEach(seeds, seed =>
                    {
                        using var folder = new ScratchFolder();
                        var design = DesignLoader.Load(ModelGenerator.Write(folder, seed), Purpose.Hardware);
                        var rows = new RandomStimulus(design).Generate(seed, 400, resets: false).Rows;
                        check(
                            design,
                            design.Inputs.IsEmpty
                                ? [.. Enumerable.Repeat(new StimulusRow([]), 60)]
                                : [.. rows.Where((_, index) => index % 5 == 0)]
                        );
                    }), seed: "0000000000004", iter: 1, threads: 1);
}
