using System.Text;
using System.Text.RegularExpressions;
using GnpsVerify.Diagnostics;
using GnpsVerify.Files;
using GnpsVerify.Projects;
using GnpsVerify.Semantics.Reading;
using GnpsVerify.Syntax.Yaml;

namespace GnpsVerify.Editor;

/// <summary>Renames a symbol in every file around it, provided that each model and scenario then means what it meant.</summary>
internal static class Renamer
{
    /// <summary>The places that are to hold the new name.</summary>
    /// <exception cref="InputException">With the reason why it cannot be done.</exception>
    public static List<SourceSpan> Rename(Snapshot snapshot, string path, Symbol symbol, string name)
    {
        Check(snapshot, symbol);
        new YamlScalar(default, name).Identifier();
        if (Rival(snapshot, path, symbol, name) is { } other)
            throw new InputException(Code.CannotEdit, $"'{name}' is already declared at {other.Span}", "Choose another name.");

        RequireReadable(snapshot, path, symbol);
        var places = snapshot.MentionsOf(symbol, path).ConvertAll(mention => mention.Span);
        var edited = places.GroupBy(span => span.Path).ToDictionary(same => Path.GetFullPath(same.Key), same => Edited(same, name));
        var after = snapshot.With(edited);
        // A model may depend on a name that it never mentions, as a variable does that shows an import's output.
        var names = edited.Keys.Select(file => Path.GetFileName(snapshot.OwnerOf(file))).ToList();
        var affected = snapshot.Around(path).Where(file => snapshot.Store.Source(file) is { } source && names.Exists(source.Text.Contains));
        foreach (var owner in edited.Keys.Union(affected).Select(snapshot.OwnerOf).Distinct())
            RequireSameMeaning(snapshot.CheckOf(owner), after.CheckOf(owner), owner);
        return places;
    }

    /// <exception cref="InputException">The symbol can have no other name.</exception>
    public static void Check(Snapshot snapshot, Symbol symbol)
    {
        if (symbol.Space == Space.File)
            throw new InputException(Code.CannotEdit, "this is a file", "Rename it on the disk, and change its name here.");
        if (symbol.Space != Space.Repeat && snapshot[symbol.Owner]?.Kind != FileKind.Model)
            throw new InputException(
                Code.CannotEdit,
                $"'{symbol.Name}' is a name in the external's RTL",
                "Change it there, and write the header again."
            );
        if (
            snapshot.DeclarationsOf(symbol.Owner).Find(symbol) is { Role: Role.Handshake, Span: var span }
            && span.Length != symbol.Name.Length
        )
            throw new InputException(
                Code.CannotEdit,
                $"'{symbol.Name}' is one of the names that 'stream: axis' stands for",
                "Write the stream out, as in 'in: {valid: NAME, ready: NAME}'."
            );
        if (symbol.Name.Contains('$'))
            throw new InputException(
                Code.CannotEdit,
                $"'{symbol.Name}' stands for the many names that a repeat makes",
                "Change them by hand."
            );
    }

    // What follows a fault in a file's YAML, or stands under an unknown key, is not seen, and would keep the old name.
    private static void RequireReadable(Snapshot snapshot, string path, Symbol symbol)
    {
        var word = new Regex($@"\b{Regex.Escape(symbol.Name.Split('.')[^1])}\b");
        var files = symbol.Space == Space.Repeat ? [path] : snapshot.Around(path);
        foreach (var file in files.Where(file => word.IsMatch(snapshot.Store.Source(file)?.Text ?? "")))
        {
            if (snapshot[file] is not { Kind: not FileKind.Other } parsed)
                continue;
            if (parsed.Document.Faults is [var fault, ..])
                throw new InputException(
                    Code.CannotEdit,
                    $"a use of this name may be hidden by the error at {fault.Span}",
                    "Mend that first."
                );
            foreach (var (place, _) in parsed.Places.Where(entry => entry.Role == Role.Text && word.IsMatch(entry.Place.Scalar.Text)))
            {
                if (SchemaGuide.UnknownAmong(parsed.Kind, place.Keys) is { } key)
                    throw new InputException(
                        Code.CannotEdit,
                        $"this name also stands at {place.Scalar.Span}, under the unknown key '{key}'",
                        "Mend that first."
                    );
            }
        }
    }

    // What has the new name already. The variable of a repeat would hide a constant.
    private static Mention? Rival(Snapshot snapshot, string path, Symbol symbol, string name)
    {
        var renamed =
            symbol.Space == Space.Repeat
                ? new Symbol(snapshot.ScopeOf(snapshot[path]!), Space.Value, name)
                : symbol with
                {
                    Name = symbol.Name[..(symbol.Name.IndexOf('.') + 1)] + name,
                };
        return renamed != symbol && snapshot.DeclarationsOf(renamed.Owner).Find(renamed) is { } other && other.Symbol == renamed
            ? other
            : null;
    }

    private static string Edited(IEnumerable<SourceSpan> places, string name)
    {
        var source = places.First().Source!;
        var (text, done) = (new StringBuilder(), 0);
        foreach (var (start, length) in places.Select(span => (span.Offset, span.Length)).Order())
        {
            text.Append(source.Text, done, start - done).Append(name);
            done = start + length;
        }
        return $"{text}{source.Text[done..]}";
    }

    private static void RequireSameMeaning(FileCheck before, FileCheck after, string path)
    {
        var (old, errors) = (before.HardwareErrors, after.HardwareErrors);
        if (errors.Count > old.Count)
        {
            var first = errors.Find(error => !old.Exists(known => known.Span?.Line == error.Span?.Line)) ?? errors[0];
            throw new InputException(
                Code.CannotEdit,
                $"that name would give an error at {first.Span}: {first.Message}",
                "Choose another, or rename it by hand."
            );
        }
        if (Meaning.Of(before.Modules) != Meaning.Of(after.Modules))
            throw new InputException(
                Code.CannotEdit,
                $"that name would change what {Paths.Display(path)} does",
                "Choose another: a repeat may use or make this name, or an import's port may be joined by the old or the new one."
            );
    }
}
