using System.Collections;
using System.Diagnostics.CodeAnalysis;
using GnpsVerify.Netlist;

namespace GnpsVerify.Miters.Rtl;

/// <summary>A word of a memory, or the bits that say which of its own are x.</summary>
internal readonly record struct MemoryPlace(RtlMemory Memory, int Index, bool IsUnknown);

/// <summary>
/// What each state holds after a clock edge, by the node of its variable. A memory's words stay one row, which the next cycle takes over
/// whole. <paramref name="places"/> has those words by their nodes.
/// </summary>
internal sealed class NextState(
    Dictionary<int, Word> flipFlops,
    Dictionary<RtlMemory, MemoryWords> memories,
    IReadOnlyDictionary<int, MemoryPlace> places
) : IReadOnlyDictionary<int, Word>
{
    public int Count => flipFlops.Count + places.Count;
    public IEnumerable<int> Keys => flipFlops.Keys.Concat(places.Keys);
    public IEnumerable<Word> Values => Keys.Select(node => this[node]);

    public Word this[int key] => flipFlops.GetValueOrDefault(key) ?? At(places[key]);

    public MemoryWords WordsOf(RtlMemory memory) => memories[memory];

    public bool ContainsKey(int key) => flipFlops.ContainsKey(key) || places.ContainsKey(key);

    public bool TryGetValue(int key, [MaybeNullWhen(false)] out Word value) => (value = ContainsKey(key) ? this[key] : null) is not null;

    public IEnumerator<KeyValuePair<int, Word>> GetEnumerator() =>
        Keys.Select(node => KeyValuePair.Create(node, this[node])).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private Word At(MemoryPlace place) => (place.IsUnknown ? memories[place.Memory].Unknowns : memories[place.Memory].Values)[place.Index];
}
