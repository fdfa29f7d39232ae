using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace OrbitGrid.Testing;

/// <summary>An HTTP server on loopback that answers as the test says, and remembers what it was asked.</summary>
internal sealed class MockService : IDisposable
{
    private readonly HttpListener _listener = new();
    private readonly Func<Request, (int Status, string Body)> _answer;

    public MockService(Func<Request, (int Status, string Body)> answer)
    {
        _answer = answer;
        using (var free = new TcpListener(IPAddress.Loopback, 0))
        {
            free.Start();
            Url = $"http://{free.LocalEndpoint}";
        }

        _listener.Prefixes.Add(Url + "/");
        _listener.Start();
        _ = Task.Run(ServeAsync);
    }

    public string Url { get; }

    public ConcurrentQueue<Request> Requests { get; } = [];

    public void Dispose() => _listener.Abort();

    // Ends with an exception, when the listener is closed.
    private async Task ServeAsync()
    {
        while (true)
        {
            var context = await _listener.GetContextAsync();
            _ = Task.Run(() => Answer(context));
        }
    }

    private void Answer(HttpListenerContext context)
    {
        using var reader = new StreamReader(context.Request.InputStream);
        var request = new Request(context.Request.HttpMethod, context.Request.RawUrl, $"{context.Request.Headers}", reader.ReadToEnd());
        Requests.Enqueue(request);
        var (status, body) = _answer(request);
        var bytes = Encoding.UTF8.GetBytes(body);
        context.Response.StatusCode = status;
        context.Response.ContentLength64 = bytes.Length;
        if (request.Method != "HEAD")
            context.Response.OutputStream.Write(bytes);
        context.Response.Close();
    }

    internal sealed record Request(string Method, string Path, string Headers, string Body);
}
