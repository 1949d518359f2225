using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using static System.FormattableString;

namespace MolLink.Cli.Workbench;

/// <summary>
/// Listens on loopback, and lets in only the workbench's own page. Kestrel runs without a host, so no variable or
/// settings file can add an address.
/// </summary>
internal sealed class WorkbenchServer(Routes routes, Terminal terminal) : IHttpApplication<HttpContext>
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; connect-src "
        + "'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    /// <summary>Serves until the terminal is interrupted.</summary>
    public static async Task ServeAsync(Workspace workspace, int port, Terminal terminal, Action<string> listening)
    {
        // Work runs on threads of its own, and writes as it goes.
        var options = new KestrelServerOptions { AddServerHeader = false, AllowSynchronousIO = true };
        (options.Limits.MaxRequestBodySize, options.Limits.MaxConcurrentConnections) = (
            WorkbenchLimits.BodyBytes,
            WorkbenchLimits.Connections
        );
        ListenOptions? endpoint = null;
        options.Listen(IPAddress.Loopback, port, listen => (endpoint = listen).Protocols = HttpProtocols.Http1);
        using var routes = new Routes(workspace, terminal.Interrupt);
        using var server = new KestrelServer(
            Options.Create(options),
            new SocketTransportFactory(Options.Create(new SocketTransportOptions()), NullLoggerFactory.Instance),
            NullLoggerFactory.Instance
        );
        try
        {
            await server.StartAsync(new WorkbenchServer(routes, terminal), terminal.Interrupt);
        }
        catch (Exception fault) when (fault is IOException or SocketException)
        {
            string reason =
                fault.InnerException is AddressInUseException
                    ? "is in use, perhaps by another workbench"
                    : $"cannot be used ({fault.Message})";
            throw new ScenarioException(
                null,
                Invariant($"port {port} {reason}; name another, or 0 for any free one"),
                "--port"
            );
        }

        listening(Invariant($"http://127.0.0.1:{endpoint!.IPEndPoint!.Port}/"));
        await Task.Delay(Timeout.Infinite, terminal.Interrupt).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        await server.StopAsync(patience.Token);
    }

    public HttpContext CreateContext(IFeatureCollection contextFeatures) => new DefaultHttpContext(contextFeatures);

    public void DisposeContext(HttpContext context, Exception? exception) { }

    public async Task ProcessRequestAsync(HttpContext context)
    {
        IHeaderDictionary headers = context.Response.Headers;
        (
            headers.ContentSecurityPolicy,
            headers.XContentTypeOptions,
            headers.CacheControl,
            headers["Cross-Origin-Resource-Policy"]
        ) = (Policy, "nosniff", "no-store", "same-origin");
        var reply = new Reply(context.Response);
        try
        {
            Admit(context.Request, context.Connection.LocalPort);
            await routes.AnswerAsync(context, reply);
        }
        catch (Exception)
            when (context.RequestAborted.IsCancellationRequested || terminal.Interrupt.IsCancellationRequested)
        {
            context.Abort();
        }
        catch (ScenarioException fault)
        {
            reply.Fail(StatusCodes.Status400BadRequest, fault.Message, fault.Place);
        }
        catch (RefusalException refusal)
        {
            reply.Fail(refusal.Status, refusal.Message);
        }
        catch (Exception fault)
        {
            terminal.Error.WriteLine(
                $"error: this is a fault in MolLink {Formats.Product.Version}; please report it, with the "
                    + $"scenario and this text:\n{fault}"
            );
            reply.Fail(
                StatusCodes.Status500InternalServerError,
                "this is a fault in MolLink; the terminal has the details"
            );
        }
    }

    private static void Admit(HttpRequest request, int port)
    {
        bool isOurHost =
            request.Host.Host.ToUpperInvariant() is "127.0.0.1" or "LOCALHOST" && (request.Host.Port ?? 80) == port;
        bool isOurOrigin =
            request.Headers.Origin.Count == 0
            || string.Equals(request.Headers.Origin, $"http://{request.Host}", StringComparison.OrdinalIgnoreCase);

        // A link on another site may open the page, which that site cannot read.
        bool opensPage =
            request is { Method: "GET", Path.Value: "/" } && request.Headers["Sec-Fetch-Dest"] == "document";
        if (
            !isOurHost
            || !isOurOrigin
            || !(opensPage || request.Headers["Sec-Fetch-Site"].ToString() is "" or "none" or "same-origin")
        )
        {
            throw new RefusalException(
                StatusCodes.Status403Forbidden,
                Invariant($"the workbench answers only its own page, at http://127.0.0.1:{port}/")
            );
        }
    }
}
