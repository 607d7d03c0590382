using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Cyl.Host.Utilities;

/// <summary>
/// Writes what <see cref="JsonSerializer"/> would write under <see cref="Json.Options"/>, which a test holds it to. The
/// serializer compiles some 900 methods before its first byte, and that is a third of a small run.
/// </summary>
internal static class JsonWalker
{
    private static readonly ConcurrentDictionary<Type, Field[]> Fields = new();

    public static void Write(Utf8JsonWriter writer, object? value)
    {
        switch (value)
        {
            case null:
                writer.WriteNullValue();
                break;
            case string text:
                writer.WriteStringValue(text);
                break;
            case double number:
                Json.WriteFinite(writer, number);
                break;
            case int number:
                writer.WriteNumberValue(number);
                break;
            case long number:
                writer.WriteNumberValue(number);
                break;
            case bool truth:
                writer.WriteBooleanValue(truth);
                break;
            case Enum choice when NameOf(choice) is string name:
                writer.WriteStringValue(name);
                break;
            case IDictionary entries:
                WriteEntries(writer, entries);
                break;
            case IEnumerable items and (IList or IEnumerable<object>):
                WriteItems(writer, items);
                break;
            case ValueType or IEnumerable:
                JsonSerializer.Serialize(writer, value, Json.Options);
                break;
            default:
                WriteFields(writer, value);
                break;
        }
    }

    private static void WriteEntries(Utf8JsonWriter writer, IDictionary entries)
    {
        writer.WriteStartObject();
        foreach (DictionaryEntry entry in entries)
        {
            writer.WritePropertyName((string)entry.Key);
            Write(writer, entry.Value);
        }
        writer.WriteEndObject();
    }

    private static void WriteItems(Utf8JsonWriter writer, IEnumerable items)
    {
        writer.WriteStartArray();
        foreach (object? item in items)
            Write(writer, item);
        writer.WriteEndArray();
    }

    private static void WriteFields(Utf8JsonWriter writer, object owner)
    {
        writer.WriteStartObject();
        foreach (Field field in Fields.GetOrAdd(owner.GetType(), FieldsOf))
        {
            object? value = field.Property.GetValue(owner);
            if (field.IsOmitted(value))
                continue;
            writer.WritePropertyName(field.Name);
            Write(writer, value);
        }
        writer.WriteEndObject();
    }

    private static Field[] FieldsOf(Type type) =>
    [
        .. type.GetProperties(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance)
            .Where(property => property.GetMethod!.IsPublic || property.IsDefined(typeof(JsonIncludeAttribute)))
            .Select(property => new Field(property))
            .Where(field => field.Omission != JsonIgnoreCondition.Always),
    ];

    // Null for a combination of flags.
    private static string? NameOf(Enum choice) => choice.GetType().GetField(choice.ToString()) is { } member
        ? member.GetCustomAttribute<JsonStringEnumMemberNameAttribute>()?.Name
            ?? JsonNamingPolicy.CamelCase.ConvertName(member.Name)
        : null;

    private sealed class Field(PropertyInfo property)
    {
        public PropertyInfo Property => property;

        public string Name { get; } = property.GetCustomAttribute<JsonPropertyNameAttribute>()?.Name
            ?? JsonNamingPolicy.CamelCase.ConvertName(property.Name);

        public JsonIgnoreCondition Omission { get; } =
            property.GetCustomAttribute<JsonIgnoreAttribute>()?.Condition ?? JsonIgnoreCondition.Never;

        public bool IsOmitted(object? value) => Omission switch
        {
            JsonIgnoreCondition.WhenWritingNull => value is null,
            JsonIgnoreCondition.WhenWritingDefault => Equals(
                value, property.PropertyType.IsValueType ? Activator.CreateInstance(property.PropertyType) : null),
            _ => false,
        };
    }
}
