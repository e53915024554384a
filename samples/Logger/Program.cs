// A hosted service that logs readings to NAND flash and uploads them. docs/guides/store-files.md explains it.
// Usage: dotnet run --project samples/Logger -- [--flash PART | /dev/spidev0.0 | /dev/mtd3] [--readings 10] [--interval 00:00:01]

using Logger;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using NandGen;
using NandGen.Storage;

HostApplicationBuilder builder = Host.CreateApplicationBuilder(args);
builder.Logging.AddSimpleConsole(console => console.SingleLine = true);
builder.Services.Configure<LoggerOptions>(builder.Configuration);

// There is one store for the whole program. The host disposes of it before the flash, and that flushes the log.
builder.Services.AddSingleton<Flash>();
builder.Services.AddSingleton(services => NandStore.Open(services.GetRequiredService<Flash>().Device));
builder.Services.AddSingleton(services => services.GetRequiredService<NandStore>().OpenLog("readings", maxBytes: 4 << 20));

// They stop in the reverse order, so the uploader gets the recorder's last readings.
builder.Services.AddHostedService<Upkeep>();
builder.Services.AddHostedService<Uploader>();
builder.Services.AddHostedService<Recorder>();

try
{
    using IHost host = builder.Build();
    BackgroundService[] workers = [.. host.Services.GetServices<IHostedService>().OfType<BackgroundService>()];
    await host.RunAsync();
    return workers.Any(worker => worker.ExecuteTask is { IsFaulted: true }) ? 1 : 0;
}
catch (Exception failure) when (failure is NandException or IOException or UnauthorizedAccessException or InvalidOperationException)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}
