using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NandGen.Storage;

namespace Logger;

/// <summary>Logs what the store notices of its chip, and gives it a little time each minute to collect and scrub.</summary>
internal sealed partial class Upkeep(NandStore store, ILogger<Upkeep> logger) : BackgroundService
{
    public override Task StartAsync(CancellationToken cancellationToken)
    {
        store.Noticed += (_, news) => LogNews(logger, news);
        NandVolumeHealth health = store.GetHealth();
        LogHealth(logger, health);
        return base.StartAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMinutes(1));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            await store.MaintainAsync(TimeSpan.FromMilliseconds(20), stoppingToken);
        }
    }

    [LoggerMessage(LogLevel.Information, "{Health}")]
    private static partial void LogHealth(ILogger logger, NandVolumeHealth health);

    [LoggerMessage(LogLevel.Warning, "{News}")]
    private static partial void LogNews(ILogger logger, NandVolumeEventArgs news);
}
