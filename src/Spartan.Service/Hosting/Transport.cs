using System.Buffers;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Spartan.Service.Configuration;

namespace Spartan.Service.Hosting;

/// <summary>Where Kestrel listens, and its buffers, which are sized for bodies of megabytes.</summary>
internal static class Transport
{
    public static void AddTransport(this WebApplicationBuilder builder)
    {
        ConfigurationManager configuration = builder.Configuration;
        if (string.IsNullOrEmpty(configuration["urls"] + configuration["http_ports"] + configuration["https_ports"]))
            builder.WebHost.UseUrls("http://127.0.0.1:8080");
        builder.Services.AddSingleton<IMemoryPoolFactory<byte>, LargeBlocks>();
        builder.Services.Configure<SocketTransportOptions>(sockets =>
        {
            sockets.MaxWriteBufferSize = 1 << 20;
            // Every upload that waits in the queue holds this much, outside the budget. The default is twice as large.
            sockets.MaxReadBufferSize = 1 << 19;
        });
        builder
            .Services.AddOptions<KestrelServerOptions>()
            .Configure<Settings>(
                (kestrel, settings) =>
                {
                    kestrel.AddServerHeader = false;
                    // The body reader applies maxBodyBytes itself, and names it.
                    kestrel.Limits.MaxRequestBodySize = null;
                    // A GET carries a whole model, and its lags.
                    kestrel.Limits.MaxRequestLineSize = 1 << 16;
                    // Kestrel's own limits must not drop a pause that the stall time allows. A trickle is dropped however steady it is.
                    TimeSpan grace = TimeSpan.FromSeconds(settings.Queue.StallSeconds + 2);
                    // The rate for answers is Kestrel's default.
                    kestrel.Limits.MinResponseDataRate = new MinDataRate(bytesPerSecond: 240, grace);
                    kestrel.Limits.MinRequestBodyDataRate = new MinDataRate(bytesPerSecond: 16 << 10, grace);
                }
            );
    }

    /// <summary>
    /// Kestrel reads a socket one block at a time, and its own blocks of 4 KB make two thousand system calls of a million lags.
    /// </summary>
    private sealed class LargeBlocks : MemoryPool<byte>, IMemoryPoolFactory<byte>
    {
        // The largest power of two that stays off the large-object heap, so that a burst of connections leaves only young garbage.
        private const int BlockSize = 1 << 16;

        private static readonly ArrayPool<byte> Blocks = ArrayPool<byte>.Create(BlockSize, maxArraysPerBucket: 256);

        public override int MaxBufferSize => BlockSize;

        public MemoryPool<byte> Create(MemoryPoolOptions? options = null) => this;

        public override IMemoryOwner<byte> Rent(int minBufferSize = -1) => new Block(Blocks.Rent(BlockSize));

        protected override void Dispose(bool disposing) { }

        private sealed class Block(byte[] bytes) : IMemoryOwner<byte>
        {
            private byte[]? _bytes = bytes;

            public Memory<byte> Memory => _bytes;

            public void Dispose()
            {
                if (Interlocked.Exchange(ref _bytes, null) is { } returned)
                    Blocks.Return(returned);
            }
        }
    }
}
