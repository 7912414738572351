using System.Security.Cryptography;
using System.Text;

namespace Spartan.Service.Configuration;

/// <summary>Optional keys for the computing routes. A key may be in the query, because a map cannot add headers to its tiles.</summary>
internal sealed class ApiKeys(Settings settings)
{
    public const string Header = "X-API-Key",
        QueryName = "apiKey";

    private readonly byte[][] _digests = Array.ConvertAll(Settings.Items(settings.ApiKeys), Digest);

    public bool AreRequired => _digests.Length > 0;

    public static bool IsKey(string queryName) => queryName.Equals(QueryName, StringComparison.OrdinalIgnoreCase);

    public bool Admit(HttpRequest request)
    {
        if (!AreRequired)
            return true;
        string authorization = request.Headers.Authorization.ToString();
        string bearer = authorization.StartsWith("Bearer ", StringComparison.OrdinalIgnoreCase) ? authorization[7..].Trim() : "";
        bool admitted = false;
        foreach (byte[] offered in new[] { request.Headers[Header].ToString(), request.Query[QueryName].ToString(), bearer }.Select(Digest))
        {
            foreach (byte[] digest in _digests)
                admitted |= CryptographicOperations.FixedTimeEquals(offered, digest);
        }

        return admitted;
    }

    // Digests have one length, so comparing them does not even tell a key's length.
    private static byte[] Digest(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));
}
