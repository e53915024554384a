using System.Globalization;
using System.Text;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NandGen.Storage;

namespace Logger;

/// <summary>Sends the readings away, and only then drops them. A file stands in for the server.</summary>
/// <remarks>A cut between the two sends some again. A number is never given twice, so a server can tell them by it.</remarks>
internal sealed partial class Uploader(Flash flash, NandLog log, ILogger<Uploader> logger) : BackgroundService
{
    private readonly string _server = $"{Path.GetFileName(flash.Device.Device.Name)}.csv";

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        await UploadAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMinutes(1));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            await UploadAsync(stoppingToken);
        }
    }

    private async Task UploadAsync(CancellationToken cancellationToken)
    {
        long next = 0;
        int count = 0;
        await using (StreamWriter server = File.AppendText(_server))
        {
            try
            {
                await foreach (NandRecord record in log.ReadAsync(0, cancellationToken))
                {
                    string reading = Encoding.UTF8.GetString(record.Data.Span);
                    await server.WriteLineAsync(string.Create(CultureInfo.InvariantCulture, $"{record.Number},{reading}"));
                    next = record.Number + 1;
                    count++;
                }
            }
            catch (NandLogDamagedException damage)
            {
                // The next upload goes on behind the loss.
                LogLoss(logger, damage.Message);
                next = damage.ResumeFrom;
            }
        }

        await log.DropBeforeAsync(next, cancellationToken);
        LogUpload(logger, count, _server);
    }

    [LoggerMessage(LogLevel.Information, "Uploaded {Count} readings to {Server}")]
    private static partial void LogUpload(ILogger logger, int count, string server);

    [LoggerMessage(LogLevel.Error, "{Loss}")]
    private static partial void LogLoss(ILogger logger, string loss);
}
