using System.Text.Json;
using Microsoft.AspNetCore.Http;
using MolLink.Formats;
using MolLink.Formats.Toml;
using static System.FormattableString;
using static MolLink.Cli.Workbench.WorkbenchLimits;

namespace MolLink.Cli.Workbench;

/// <summary>Gives each request to what answers it, within the limits on time and on work at once.</summary>
internal sealed class Routes(Workspace workspace, CancellationToken interrupt) : IDisposable
{
    private static readonly JsonSerializerOptions Read = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private readonly SemaphoreSlim runs = new(Runs),
        quick = new(QuickRequests);
    private readonly ErrorRateRuns errorRates = new(workspace);

    public void Dispose()
    {
        runs.Dispose();
        quick.Dispose();
    }

    public Task AnswerAsync(HttpContext context, Reply reply)
    {
        if (context.Request.Method == HttpMethods.Get)
        {
            Get(context.Request, reply);
            return Task.CompletedTask;
        }

        return (context.Request.Method, context.Request.Path.Value) switch
        {
            ("POST", "/api/set") => WorkAsync<SetRequest>(context, quick, QuickSeconds, (asked, _) =>
                reply.Json(Set(asked))
            ),
            ("POST", "/api/describe") => WorkAsync<DescribeRequest>(context, quick, QuickSeconds, (asked, stop) =>
                reply.Json(workspace.With(asked.Toml, (link, _) => Description.Of(link, stop)))
            ),
            ("POST", "/api/field") => WorkAsync<FieldRequest>(context, quick, QuickSeconds, (asked, stop) =>
                reply.Json(workspace.With(asked.Toml, (link, _) => MediumView.Field(link.Model(stop), asked.Z)))
            ),
            ("POST", "/api/run") => WorkAsync<RunRequest>(context, runs, RunSeconds + GraceSeconds, (asked, stop) =>
                errorRates.Stream(asked, reply, stop)
            ),
            ("POST", "/api/download") => WorkAsync<RunRequest>(
                context,
                runs,
                RunSeconds + GraceSeconds,
                (asked, stop) => reply.Attachment(asked.File!, Downloads.Of(asked, errorRates, stop))
            ),
            ("POST", "/api/optimize") => WorkAsync<OptimizeRequest>(
                context,
                runs,
                OptimizeSeconds + GraceSeconds,
                (asked, stop) => Optimization.Stream(workspace, asked, reply, stop)
            ),
            _ => throw NotFound(),
        };
    }

    private static RefusalException NotFound() => new(StatusCodes.Status404NotFound, "the workbench has no such route");

    private static object Set(SetRequest asked)
    {
        AtMost("settings", asked.Settings.Length, Settings, "settings");
        return new { toml = ScenarioText.With(asked.Toml, asked.Settings.Select(setting => setting ?? "")) };
    }

    private static async Task<T> BodyAsync<T>(HttpContext context)
    {
        try
        {
            return !context.Request.HasJsonContentType()
                ? throw new RefusalException(
                    StatusCodes.Status415UnsupportedMediaType,
                    "send the request as application/json"
                )
                : await JsonSerializer.DeserializeAsync<T>(context.Request.Body, Read, context.RequestAborted)
                    ?? throw new JsonException();
        }
        catch (JsonException fault)
        {
            throw new RefusalException(
                StatusCodes.Status400BadRequest,
                fault.Path is ['$', '.', .. var name]
                    ? $"the request's \"{Formats.Text.Spelling.Excerpt(name)}\" is not of the right kind"
                    : "the request is not a JSON object with all that this route needs, such as \"toml\""
            );
        }
        catch (BadHttpRequestException fault)
        {
            throw new RefusalException(
                fault.StatusCode,
                fault.StatusCode == StatusCodes.Status413PayloadTooLarge
                    ? Invariant($"the request passes the workbench's limit of {BodyBytes:N0} bytes")
                    : fault.Message
            );
        }
    }

    private void Get(HttpRequest request, Reply reply)
    {
        if (request.Path == "/api/start")
        {
            reply.Json(
                new
                {
                    workspace.Name,
                    workspace.Toml,
                    builtIns = BuiltInScenarios.Names,
                    Product.Version,
                }
            );
        }
        else if (request.Path == "/api/scenario")
        {
            string name = request.Query["name"].ToString();
            reply.Json(new { name = BuiltInScenarios.Find(name), toml = BuiltInScenarios.Text(name) });
        }
        else
        {
            string file = request.Path == "/" ? "/index.html" : request.Path.Value ?? "";
            using Stream page = typeof(Routes).Assembly.GetManifestResourceStream("page" + file) ?? throw NotFound();
            byte[] bytes = new byte[page.Length];
            page.ReadExactly(bytes);
            reply.Bytes(file, bytes);
        }
    }

    private async Task WorkAsync<T>(
        HttpContext context,
        SemaphoreSlim places,
        int seconds,
        Action<T, CancellationToken> work
    )
    {
        T asked = await BodyAsync<T>(context);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, interrupt);
        if (!await places.WaitAsync(TimeSpan.FromSeconds(QueueSeconds), stop.Token))
        {
            throw new RefusalException(
                StatusCodes.Status429TooManyRequests,
                "the workbench is busy with other runs; stop one, or try again soon"
            );
        }

        try
        {
            stop.CancelAfter(TimeSpan.FromSeconds(seconds));
            await Task.Factory.StartNew(
                () => work(asked, stop.Token),
                stop.Token,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }
        catch (OperationCanceledException)
        {
            throw new RefusalException(
                StatusCodes.Status400BadRequest,
                Invariant($"this passes the workbench's limit of {seconds} s; make the scenario smaller, ")
                    + "or use the command line"
            );
        }
        finally
        {
            places.Release();
        }
    }
}
