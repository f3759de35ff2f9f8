using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.DataProtection;

namespace Telemetry.Web.Access;

/// <summary>
/// Seals cookies with AES-GCM, under keys derived from one secret. Every instance then accepts the others' cookies, across restarts,
/// with no key ring to share. One kept in the store could be read by any analyst.
/// </summary>
internal sealed class CookieSeal(byte[] key) : IDataProtector
{
    private const int Nonce = 12;
    private const int Tag = 16;

    public static CookieSeal From(string secret) => new(HKDF.Extract(HashAlgorithmName.SHA256, Encoding.UTF8.GetBytes(secret)));

    public IDataProtector CreateProtector(string purpose) =>
        new CookieSeal(HKDF.Expand(HashAlgorithmName.SHA256, key, key.Length, Encoding.UTF8.GetBytes(purpose)));

    public byte[] Protect(byte[] plaintext)
    {
        var box = new byte[Nonce + Tag + plaintext.Length];
        RandomNumberGenerator.Fill(box.AsSpan(0, Nonce));
        using var cipher = new AesGcm(key, Tag);
        cipher.Encrypt(box.AsSpan(0, Nonce), plaintext, box.AsSpan(Nonce + Tag), box.AsSpan(Nonce, Tag));
        return box;
    }

    public byte[] Unprotect(byte[] protectedData)
    {
        if (protectedData.Length < Nonce + Tag) throw new CryptographicException("The cookie is too short.");
        var plaintext = new byte[protectedData.Length - Nonce - Tag];
        using var cipher = new AesGcm(key, Tag);
        cipher.Decrypt(protectedData.AsSpan(0, Nonce), protectedData.AsSpan(Nonce + Tag), protectedData.AsSpan(Nonce, Tag), plaintext);
        return plaintext;
    }
}
