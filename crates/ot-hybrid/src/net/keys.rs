//! The keys and certificates by which parties know each other.

use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use rustls::server::ParsedCertificate;
use zeroize::Zeroizing;

use super::NetError;

/// A party's public certificate. Peers pin it byte for byte, so its names and dates mean nothing.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Certificate(pub(super) CertificateDer<'static>);

impl Certificate {
    /// Reads the first certificate in a PEM text.
    pub fn from_pem(pem: &str) -> Result<Self, NetError> {
        let der = CertificateDer::from_pem_slice(pem.as_bytes()).ok();
        der.filter(|der| ParsedCertificate::try_from(der).is_ok())
            .map(Self)
            .ok_or_else(|| NetError::BadKey("not an X.509 certificate in PEM form".to_owned()))
    }
}

/// The secret by which a party proves that a [`Certificate`] is its own.
pub struct PrivateKey(pub(super) Zeroizing<PrivateKeyDer<'static>>);

impl PrivateKey {
    /// Makes an Ed25519 key and a self-signed certificate for it, and returns them as PEM texts.
    pub fn generate_pem(name: &str) -> Result<(Zeroizing<String>, String), NetError> {
        let failed = |error| NetError::BadKey(format!("can't make a key: {error}"));
        let key =
            Zeroizing::new(rcgen::KeyPair::generate_for(&rcgen::PKCS_ED25519).map_err(failed)?);
        let mut fields = rcgen::CertificateParams::default();
        fields.distinguished_name.push(rcgen::DnType::CommonName, name);
        let certificate = fields.self_signed(&*key).map_err(failed)?;
        Ok((Zeroizing::new(key.serialize_pem()), certificate.pem()))
    }

    /// Makes a key and its certificate, for use in this process only.
    pub(super) fn generate(name: &str) -> Result<(Self, Certificate), NetError> {
        let (key, certificate) = Self::generate_pem(name)?;
        Ok((Self::from_pem(&key)?, Certificate::from_pem(&certificate)?))
    }

    /// Reads the first private key in a PEM text: Ed25519, ECDSA or RSA, without a passphrase.
    pub fn from_pem(pem: &str) -> Result<Self, NetError> {
        // The parser's own errors can quote the text.
        PrivateKeyDer::from_pem_slice(pem.as_bytes())
            .map(|der| Self(Zeroizing::new(der)))
            .map_err(|_| NetError::BadKey("not an unencrypted private key in PEM form".to_owned()))
    }
}
