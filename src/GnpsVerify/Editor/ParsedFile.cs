using GnpsVerify.Diagnostics;
using GnpsVerify.Projects;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Editor;

/// <summary>One text of one file, as it is written. <see cref="Path"/> is full.</summary>
internal sealed class ParsedFile
{
    public ParsedFile(string path, SourceFile source)
    {
        (Path, Source) = (path, source);
        try
        {
            Document = YamlReader.Parse(source);
        }
        catch (LimitException limit)
        {
            Document = new YamlDocument(source, new YamlScalar(source.Span(0), ""), limit.Diagnostics, []);
        }
        Kind = FileKinds.Of(path, Document.Root);
        Places = [.. Place.AllIn(Document.Root).Select(place => (place, Roles.Of(Kind, place)))];
    }

    public string Path { get; }

    public SourceFile Source { get; }

    public YamlDocument Document { get; }

    public FileKind Kind { get; }

    public List<(Place Place, Role Role)> Places { get; }

    public IEnumerable<string> NamedFiles => Places.Where(entry => entry.Role == Role.File).Select(entry => entry.Place.Scalar.Text);

    public IEnumerable<string> Includes =>
        Places
            .Where(entry => entry is (_, Role.File) && entry.Place.Keys is ["module", "include"])
            .Select(entry => entry.Place.Scalar.Text);
}
