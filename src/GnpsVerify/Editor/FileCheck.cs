using GnpsVerify.Diagnostics;
using GnpsVerify.Loading;
using GnpsVerify.Numbers;
using GnpsVerify.Projects;
using GnpsVerify.Scenarios;
using GnpsVerify.Semantics;
using GnpsVerify.Semantics.Reading;

namespace GnpsVerify.Editor;

/// <summary>What <c>check</c> says of a model, a header or a scenario, and what it means as far as it can be read.</summary>
internal sealed class FileCheck(Snapshot snapshot, string path)
{
    private readonly LoadOptions _options = new()
    {
        Workspace = snapshot.Store.Workspace,
        OpenDocument = file => snapshot[file]?.Document,
        ImportPaths = snapshot.ProjectOf(path).ImportPaths,
    };
    private Design? _design;

    public IReadOnlyList<Diagnostic> Messages => field ??= Check();

    public List<Module> Modules =>
        field ??=
            _design is not null ? [.. _design.Modules]
            : snapshot[path]?.Kind == FileKind.Model ? DesignLoader.ModulesDespiteErrors(path, _options)
            : [];

    public List<Diagnostic> Errors => [.. Messages.Where(message => message.Severity == Severity.Error)];

    /// <summary>The errors, and what would be one for a command that makes hardware.</summary>
    public List<Diagnostic> HardwareErrors => [.. Errors, .. Messages.Where(message => message.RulesOutHardware)];

    private bool IsPlant =>
        new PlantFiles(file => snapshot[file]?.Document.Root).Among(snapshot.Around(path), snapshot.ProjectOf(path)).Contains(path);

    private ImmutableArray<Diagnostic> Check()
    {
        try
        {
            return snapshot[path] switch
            {
                { Kind: FileKind.Model, Document: not { Root.IsNull: true, Faults: [] } } => (
                    _design = DesignLoader.Load(path, IsPlant ? Purpose.Real : Purpose.Check, _options)
                ).Warnings,
                { Kind: FileKind.Header } file => OfHeader(file),
                { Kind: FileKind.Scenario } file => OfScenario(file),
                { Kind: FileKind.Project } file => [.. file.Document.Faults.Take(1)],
                _ => [],
            };
        }
        catch (InputException fault)
        {
            return fault.Diagnostics;
        }
    }

    private static ImmutableArray<Diagnostic> OfHeader(ParsedFile file)
    {
        var messages = new DiagnosticBag();

        // A parameter may use the constants of whichever model has the external.
        var scope = new NameScope(null) { PassesOverUnknownNames = true };
        messages.Attempt(() =>
            HeaderReader.Read(
                RepeatConstants.None.Expand(file.Document.Checked(messages), messages),
                file.Path,
                NumberType.DefaultEncoding,
                scope,
                messages
            )
        );
        return messages.InOrder();
    }

    private ImmutableArray<Diagnostic> OfScenario(ParsedFile file)
    {
        var messages = new DiagnosticBag();
        var tests = snapshot.ProjectOf(path).ReadScenario(path, file.Source);
        foreach (var alike in tests.GroupBy(test => string.Join('\n', test.Constants)))
        {
            var first = alike.First();
            try
            {
                var design = first.LoadModel(_options);
                messages.AttemptEach(alike, test => CheckSteps(test, design, file, messages));
            }
            catch (InputException fault) when (fault.Diagnostics.FirstOrDefault(message => message.Severity == Severity.Error) is { } error)
            {
                if (error.Span?.Path == file.Source.Path)
                    messages.Add(error);
                else
                    messages.Error(
                        error.Code.At(first.Span),
                        $"the model does not load for this test: {error.Span}: {error.Message}",
                        error.Remedy
                    );
            }
        }
        return messages.InOrder();
    }

    // What is said of a plant's own file belongs there. Only its first error is shown here, where the plant is named.
    private static void CheckSteps(ScenarioTest test, Design design, ParsedFile file, DiagnosticBag messages)
    {
        bool IsOfPlant(Diagnostic message) => test.Plant is not null && message.Span?.Path != file.Source.Path;
        void Add(Diagnostic message)
        {
            if (!IsOfPlant(message))
                messages.Add(message);
        }

        try
        {
            ScenarioReader.ReadSteps(test, design, Add);
        }
        catch (InputException fault) when (fault.Diagnostics.Any(IsOfPlant))
        {
            fault.Diagnostics.ToList().ForEach(Add);
            if (fault.Diagnostics.FirstOrDefault(message => message.Severity == Severity.Error && IsOfPlant(message)) is { } error)
                messages.Error(error.Code.At(test.Plant!.Span), $"the plant does not load: {error.Span}: {error.Message}", error.Remedy);
        }
    }
}
