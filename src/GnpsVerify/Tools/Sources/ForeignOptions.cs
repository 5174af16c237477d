using System.IO.Enumeration;

namespace GnpsVerify.Tools.Sources;

/// <summary>The options that file lists hold for other simulators.</summary>
internal static class ForeignOptions
{
    /// <summary>Other spellings of the options that we honour. Each takes the next word.</summary>
    public static readonly IReadOnlyDictionary<string, string> Synonyms = new Dictionary<string, string>
    {
        ["-incdir"] = "-I",
        ["-define"] = "-D",
        ["-file"] = "-f",
        ["-libext"] = "ext",
        ["-timescale"] = "timescale",
        ["--timescale"] = "timescale",
        ["--top-module"] = "top",
        ["--top"] = "top",
        ["-top"] = "top",
        ["-s"] = "top",
        ["-CFLAGS"] = "cflags",
    };

    // None of these changes what the design does. Those that do, such as -G for a parameter, stay errors.
    private static readonly string[] Alone = Words(
        "-sv -sverilog -sv05compat -sv09compat -sv12compat -sv17compat -sysv -v2k +v2k -v95 -vlog01compat -vlog95compat +systemverilogext+* +verilog2001ext+* "
            + "+1364-*ext+* +1800-*ext+* -g19?? -g20?? -g2005-sv -gno-* -full64 -64 -64bit -32 -nc -q -quiet --quiet* -nologo -nocopyright -kdb -lca -debug* "
            + "+vcs+* +lint* -lint +warn* -nowarn* -notice -W* +acc* -voptargs=* -mfcu* -sfcu -incr -notimingcheck* +notimingcheck* -nospecify +nospecify "
            + "+delay_mode_* +maxdelays +mindelays +typdelays +librescan +liborder +libverbose -licqueue +licq* -linedebug -endlib -relax --relax -R "
            + "--cc -cc --sc --exe --build --binary --main --timing --no-timing --trace* --assert --lint-only --coverage* -cover +cover* -O? --sv --autoflush"
    );

    private static readonly string[] WithValue = Words(
        "-work --work -L -Lf -l -log -logfile -access -suppress -o -Mdir --Mdir -j -LDFLAGS -makelib -reflib -assert "
            + "-ntb_opts -cm --prefix --threads --default-language --language --x-assign --x-initial --trace-depth --unroll-count --error-limit"
    );

    /// <summary>How many words an option takes up that can be passed over, or 0 if it is not one of those.</summary>
    public static int WordsToPassOver(string word)
    {
        if (WithValue.Contains(word))
            return 2;
        var isJoined = word.Split('=', 2) is [var name, _] && WithValue.Contains(name);
        return isJoined || Alone.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, word, ignoreCase: false)) ? 1 : 0;
    }

    private static string[] Words(string text) => text.Split(' ');
}
