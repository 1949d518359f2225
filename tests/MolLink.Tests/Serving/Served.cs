using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using MolLink.Cli;
using MolLink.Cli.Workbench;

namespace MolLink.Tests.Serving;

/// <summary>A workbench in this process, on a free port.</summary>
internal sealed class Served : IDisposable
{
    private readonly CancellationTokenSource interrupt = new();
    private readonly Task serving;

    public Served(string scenario = "paper")
    {
        var address = new TaskCompletionSource<string>();
        serving = Task.Run(() =>
            WorkbenchServer.ServeAsync(
                Workspace.Open(scenario),
                0,
                new Terminal(TextWriter.Null, Console.Error, false, interrupt.Token),
                address.SetResult
            )
        );
        Task.WhenAny(serving, address.Task).Unwrap().Wait();
        Client = new(new SocketsHttpHandler { UseProxy = false, MaxResponseDrainSize = 0 })
        {
            BaseAddress = new(address.Task.Result),
        };
    }

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public HttpClient Client { get; }

    /// <summary>Returns once the headers have come.</summary>
    public async Task<HttpResponseMessage> Send(string route, object body)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "api/" + route)
        {
            Content = JsonContent.Create(body),
        };
        return await Client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, Token);
    }

    public async Task<string> Text(string route, object body, HttpStatusCode expected = HttpStatusCode.OK)
    {
        using HttpResponseMessage response = await Send(route, body);
        string text = await response.Content.ReadAsStringAsync(Token);
        Assert.True(response.StatusCode == expected, $"{response.StatusCode}: {text}");
        return text;
    }

    public async Task<JsonElement> Json(string route, object body) => JsonElement.Parse(await Text(route, body));

    public async Task<ILookup<string?, JsonElement>> Lines(string route, object body) =>
        (await Text(route, body))
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonElement.Parse(line))
            .ToLookup(line => line.GetProperty("type").GetString());

    public async Task<JsonElement> Fault(
        string route,
        object body,
        HttpStatusCode expected = HttpStatusCode.BadRequest
    ) => JsonElement.Parse(await Text(route, body, expected)).GetProperty("error");

    public void Dispose()
    {
        Client.Dispose();
        interrupt.Cancel();
        serving.Wait();
        interrupt.Dispose();
    }
}
