using System.Globalization;
using System.Text;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using NandGen.Storage;

namespace Logger;

/// <summary>Counts the program's starts in a setting, and appends a reading to the log at each tick.</summary>
internal sealed partial class Recorder(
    Flash flash, NandStore store, NandLog log, IOptions<LoggerOptions> options, IHostApplicationLifetime lifetime, ILogger<Recorder> logger)
    : BackgroundService
{
    // A cut can take the readings since the last flush. Each flush costs two programs, however few they are.
    private const int ReadingsInAFlush = 5;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        int starts = await store.GetAsync("starts", stoppingToken) is { } stored ? BitConverter.ToInt32(stored) + 1 : 1;
        await store.SetAsync("starts", BitConverter.GetBytes(starts), stoppingToken);
        LogStart(logger, starts, flash.Device.Device.Name);

        using var timer = new PeriodicTimer(options.Value.Interval);
        for (long count = 1; await timer.WaitForNextTickAsync(stoppingToken); count++)
        {
            string reading = string.Create(CultureInfo.InvariantCulture, $"{DateTime.UtcNow:O},{Environment.WorkingSet / 1024}");
            await log.AppendAsync(Encoding.UTF8.GetBytes(reading), stoppingToken);
            if (count % ReadingsInAFlush == 0)
            {
                await log.FlushAsync(stoppingToken);
            }

            if (count == options.Value.Readings)
            {
                lifetime.StopApplication();
                return;
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "Start {Starts} on {Device}")]
    private static partial void LogStart(ILogger logger, int starts, string device);
}
