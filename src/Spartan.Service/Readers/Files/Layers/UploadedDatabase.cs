using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Spartan.Service.Readers;

/// <summary>
/// An SQLite file that is not trusted. It is read from memory and cannot be written; its views and triggers never run; its statements
/// stop when the work is cancelled; and it is closed with the work.
/// </summary>
internal sealed class UploadedDatabase
{
    private const int PageSizeOffset = 16,
        JournalVersionsOffset = 18,
        RollbackJournal = 1;

    // SQLite may read a few bytes past the end of a damaged file.
    private const int PaddingBytes = 64;

    private const int StepsBetweenPolls = 1000,
        MaxStatementBytes = 1 << 20;

    // The cache of pages, and the parsed schema of any real file.
    private const int WorkingBytes = 4 << 20;

    // A schema that is made to be large once parsed cannot be measured beforehand, so all of SQLite's heap has a ceiling.
    private const long MaxHeapBytes = 1L << 30;

    // SQLitePCLRaw has no names for these options of sqlite3_db_config.
    private const int QuotedNamesAsText = 1013,
        EnableView = 1015,
        TrustedSchema = 1017;

    private const int ComputedColumn = 2;

    private readonly SqliteConnection _connection;
    private readonly FileRequest _request;
    private long _largestRowBytes;

    public unsafe UploadedDatabase(ReadOnlySpan<byte> file, FileRequest request)
    {
        // SQLite would fill a page that is cut short with zeros. A size of 1 stands for 65536.
        int pageBytes = BinaryPrimitives.ReadUInt16BigEndian(file[PageSizeOffset..]) is > 1 and var size ? size : 1 << 16;
        if (file.Length % pageBytes != 0)
            throw new InvalidDataException();

        // The copy is outside the managed heap, so it never moves. The second one reserved is for the row that SQLite has in hand.
        (_request, Bytes) = (request, file.Length);
        Memory<double> copy = request.Work.Rent((file.Length + PaddingBytes) / sizeof(double), "Opening the GeoPackage");
        request.Work.Memory.Reserve(file.Length + WorkingBytes, "Opening the GeoPackage");
        Span<byte> bytes = MemoryMarshal.AsBytes(copy.Span);
        file.CopyTo(bytes);
        bytes[file.Length..].Clear();
        // A file in WAL mode differs only in these two bytes, which would have SQLite look for a log beside it.
        bytes.Slice(JournalVersionsOffset, 2).Fill(RollbackJournal);
        MemoryHandle pinned = request.Work.Hold(copy.Pin());

        _connection = request.Work.Hold(new SqliteConnection("Data Source=:memory:;Pooling=False"));
        _connection.Open();
        sqlite3 handle = _connection.Handle!;
        raw.sqlite3_hard_heap_limit64(MaxHeapBytes);
        raw.sqlite3_limit(handle, raw.SQLITE_LIMIT_LENGTH, file.Length + WorkingBytes);
        raw.sqlite3_limit(handle, raw.SQLITE_LIMIT_SQL_LENGTH, MaxStatementBytes);
        raw.sqlite3_progress_handler(handle, StepsBetweenPolls, _ => request.Work.Cancellation.IsCancellationRequested ? 1 : 0, null);
        void Check(int result) => SqliteException.ThrowExceptionForRC(result, handle);
        foreach (int option in (int[])[QuotedNamesAsText, EnableView, TrustedSchema])
            Check(raw.sqlite3_db_config(handle, option, 0, out _));
        Check(raw.sqlite3_deserialize(handle, "main", (nint)pinned.Pointer, file.Length, file.Length, raw.SQLITE_DESERIALIZE_READONLY));
        _ = Rows("PRAGMA cell_size_check = ON").Count();
    }

    public int Bytes { get; }

    public static bool Starts(ReadOnlySpan<byte> bytes) => bytes.StartsWith("SQLite format 3\0"u8);

    public static string Identifier(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>Whether a table exists and is all stored. Views, virtual tables and computed columns run the file's code.</summary>
    public bool HasTable(string name) =>
        Rows("SELECT 1 FROM sqlite_master WHERE sql LIKE 'CREATE TABLE %' AND name = $name COLLATE NOCASE", name).Any()
        && !Rows($"SELECT 1 FROM pragma_table_xinfo($name) WHERE hidden = {ComputedColumn}", name).Any();

    /// <summary>A query's rows, whose cells are long, double, string, byte[] or DBNull. The query may use one argument, as $name.</summary>
    public IEnumerable<object[]> Rows(string sql, object? name = null)
    {
        using var command = new SqliteCommand(sql, _connection);
        command.Parameters.AddWithValue("$name", name ?? DBNull.Value);
        using SqliteDataReader reader = command.ExecuteReader();
        while (reader.Read())
        {
            _request.Poll();
            object[] row = new object[reader.FieldCount];
            ReserveRow(reader.Handle!, row.Length);
            reader.GetValues(row);
            yield return row;
        }
    }

    /// <summary>Rows are held one at a time, so the largest so far is what is reserved.</summary>
    private void ReserveRow(sqlite3_stmt row, int cells)
    {
        long bytes = 0;
        for (int cell = 0; cell < cells; cell++)
            bytes += raw.sqlite3_column_type(row, cell) is raw.SQLITE_TEXT or raw.SQLITE_BLOB ? raw.sqlite3_column_bytes(row, cell) : 0;
        if (bytes <= _largestRowBytes)
            return;
        _request.Work.Memory.Reserve((bytes - _largestRowBytes) * sizeof(char), "Reading a row of the GeoPackage");
        _largestRowBytes = bytes;
    }
}
