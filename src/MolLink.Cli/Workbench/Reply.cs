using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http;

namespace MolLink.Cli.Workbench;

/// <summary>The answer to one request: a JSON value, lines of them, or a file.</summary>
internal sealed class Reply(HttpResponse response)
{
    private const string Lines = "application/x-ndjson",
        LinePlace = "line ";

    private static readonly JsonSerializerOptions Written = new(JsonSerializerDefaults.Web)
    {
        Converters = { new FiniteOrNull() },
    };

    private readonly Lock gate = new();

    public void Json(object value) => Bytes(".json", JsonSerializer.SerializeToUtf8Bytes(value, Written));

    /// <summary>Is sent at once, from any thread.</summary>
    public void Line(object value)
    {
        byte[] line = [.. JsonSerializer.SerializeToUtf8Bytes(value, Written), (byte)'\n'];
        lock (gate)
        {
            response.ContentType ??= Lines;
            response.Body.Write(line);
            response.Body.Flush();
        }
    }

    public void Attachment(string file, byte[] bytes)
    {
        response.Headers.ContentDisposition = $"attachment; filename=\"{file}\"";
        Bytes(file, bytes);
    }

    public void Bytes(string file, byte[] bytes)
    {
        response.ContentLength = bytes.Length;
        response.ContentType = Path.GetExtension(file) switch
        {
            ".html" => "text/html; charset=utf-8",
            ".js" => "text/javascript; charset=utf-8",
            ".css" => "text/css; charset=utf-8",
            ".csv" => "text/csv; charset=utf-8",
            ".toml" => "application/toml",
            ".json" => "application/json",
            ".pdf" => "application/pdf",
            ".svg" => "image/svg+xml",
            ".png" => "image/png",
            _ => "application/octet-stream",
        };
        response.Body.Write(bytes);
    }

    /// <summary>Once lines have been sent, the status is too, so the fault is one more line.</summary>
    public void Fail(int status, string message, string? place = null)
    {
        int? line =
            place?.StartsWith(LinePlace, StringComparison.Ordinal) == true
                ? int.Parse(place.AsSpan(LinePlace.Length), CultureInfo.InvariantCulture)
                : null;
        if (response.HasStarted)
        {
            Line(
                new
                {
                    type = "error",
                    message,
                    line,
                }
            );
            return;
        }

        response.StatusCode = status;
        Json(new { error = new { message, line } });
    }

    private sealed class FiniteOrNull : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
            {
                writer.WriteNumberValue(value);
            }
            else
            {
                writer.WriteNullValue();
            }
        }
    }
}
