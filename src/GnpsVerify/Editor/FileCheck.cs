using GnpsVerify.Diagnostics;
using GnpsVerify.Numbers;
using GnpsVerify.Projects;
using GnpsVerify.Scenarios;
using GnpsVerify.Semantics;
using GnpsVerify.Semantics.Reading;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Editor;

/// <summary>What <c>check</c> says of a model, a header or a scenario, and what it means as far as it can be read.</summary>
internal sealed class FileCheck
{
    private readonly Lazy<List<Module>> _modules;
    private Design? _design;

    public FileCheck(Snapshot snapshot, string path)
    {
        var project = snapshot.Store.ProjectOf(path);
        var options = new LoadOptions { Buffers = snapshot.Store.Buffers, ImportPaths = project.ImportPaths };
        var file = snapshot[path];
        _modules = new(() =>
            _design is not null ? [.. _design.Modules]
            : file?.Kind == FileKind.Model ? DesignLoader.ModulesDespiteErrors(path, options)
            : []
        );
        try
        {
            Messages = file?.Kind switch
            {
                FileKind.Model when file.Document is not { Root.IsNull: true, Faults: [] } => (
                    _design = DesignLoader.Load(path, Purpose.Check, options)
                ).Warnings,
                FileKind.Header => OfHeader(file),
                FileKind.Scenario => OfScenario(file, project, options),
                FileKind.Project => [.. file.Document.Faults.Take(1)],
                _ => [],
            };
        }
        catch (InputException fault)
        {
            Messages = fault.Diagnostics;
        }
    }

    public ImmutableArray<Diagnostic> Messages { get; }

    public List<Module> Modules => _modules.Value;

    public List<Diagnostic> Errors => [.. Messages.Where(message => message.Severity == Severity.Error)];

    /// <summary>The errors, and what would be one for a command that makes hardware.</summary>
    public List<Diagnostic> HardwareErrors =>
        [.. Errors, .. Messages.Where(message => message.Message.StartsWith(DesignLoader.NoHardware, StringComparison.Ordinal))];

    private static ImmutableArray<Diagnostic> OfHeader(ParsedFile file)
    {
        var messages = new DiagnosticBag();
        messages.Attempt(() =>
            HeaderReader.Read(
                RepeatConstants.None.Expand(YamlReader.Read(file.Source, messages), messages),
                file.Path,
                NumberType.DefaultEncoding,
                new NameScope(null),
                messages
            )
        );
        // A parameter may use the constants of whichever model has the external.
        return [.. messages.InOrder().Where(message => !message.Message.StartsWith("unknown name", StringComparison.Ordinal))];
    }

    private static ImmutableArray<Diagnostic> OfScenario(ParsedFile file, Project project, LoadOptions options)
    {
        var messages = new DiagnosticBag();
        var tests = ScenarioReader.ReadFile(file.Path, [.. project.ModelFolders, project.Root], file.Source);
        foreach (var alike in tests.GroupBy(test => string.Join('\n', test.Constants)))
        {
            var first = alike.First();
            try
            {
                var design = DesignLoader.Load(first.ModelPath, Purpose.Hardware, options with { Constants = first.Constants });
                messages.AttemptEach(alike, test => ScenarioReader.ReadSteps(test, design, messages.Add));
            }
            catch (InputException fault) when (fault.Diagnostics.FirstOrDefault(message => message.Severity == Severity.Error) is { } error)
            {
                messages.Error(first.Span, $"the model does not load for this test: {error.Span}: {error.Message}", error.Remedy);
            }
        }
        return messages.InOrder();
    }
}
