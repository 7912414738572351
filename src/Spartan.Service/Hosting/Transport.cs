using System.Buffers;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;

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
        builder.Services.Configure<SocketTransportOptions>(sockets => sockets.MaxWriteBufferSize = 1 << 20);
        builder.Services.Configure<KestrelServerOptions>(kestrel =>
        {
            kestrel.AddServerHeader = false;
            // The body reader applies maxBodyBytes itself, and names it.
            kestrel.Limits.MaxRequestBodySize = null;
            // A GET carries a whole model, and its lags.
            kestrel.Limits.MaxRequestLineSize = 1 << 16;
            kestrel.Limits.MinRequestBodyDataRate = new MinDataRate(bytesPerSecond: 16 << 10, gracePeriod: TimeSpan.FromSeconds(10));
        });
    }

    /// <summary>Kestrel reads a socket one block at a time, and its own blocks of 4 KB make two thousand system calls of a million lags.</summary>
    private sealed class LargeBlocks : MemoryPool<byte>, IMemoryPoolFactory<byte>
    {
        private const int BlockSize = 1 << 17;

        private static readonly ArrayPool<byte> Blocks = ArrayPool<byte>.Create(BlockSize, maxArraysPerBucket: 256);

        public override int MaxBufferSize => BlockSize;

        public MemoryPool<byte> Create(MemoryPoolOptions? options = null) => this;

        public override IMemoryOwner<byte> Rent(int minBufferSize = -1) => new Block(Blocks.Rent(BlockSize));

        protected override void Dispose(bool disposing)
        {
        }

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
