using System.Text.Json;
using System.Text.Json.Serialization;

namespace GnpsVerify.Results;

internal sealed class SnakeCase<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false)
    where T : struct, Enum;
