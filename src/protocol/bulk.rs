//! Large payloads, sent so that no single message holds up the page.

use std::{fmt, sync::Arc};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::model::{Inventory, Pig};

/// A few milliseconds of encoding or decoding.
const CELLS_IN_SLICE: usize = 30_000;

/// Takes the pigs out of a message's stock, and gives them in slices. Other holders of the stock keep theirs.
pub fn detach(stock: Option<&mut Arc<Inventory>>) -> impl Iterator<Item = Vec<Arc<Pig>>> + use<> {
    let whole = stock.map_or_else(Arc::default, |stock| {
        let (constituents, labels) = (stock.constituents.clone(), stock.labels.clone());
        let headings = Inventory {
            weight_unit: stock.weight_unit,
            currency: stock.currency.clone(),
            constituents,
            labels,
            pigs: Vec::new(),
        };
        std::mem::replace(stock, Arc::new(headings))
    });
    let size = CELLS_IN_SLICE.div_ceil(3 + whole.constituents.len() + whole.labels.len());
    (0..whole.pigs.len()).step_by(size).map(move |first| whole.pigs[first..].iter().take(size).cloned().collect())
}

/// Undoes [`detach`] at the other end.
pub fn attach(stock: Option<&mut Arc<Inventory>>, pigs: Vec<Arc<Pig>>) {
    if let Some(stock) = stock {
        Arc::make_mut(stock).pigs = pigs;
    }
}

/// A file's content. It is copied in one go, where serde would visit each byte of a plain `Vec<u8>`.
#[derive(Clone, Default)]
pub struct Bytes(pub Vec<u8>);

impl Serialize for Bytes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&self.0)
    }
}

impl<'de> Deserialize<'de> for Bytes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;
        impl de::Visitor<'_> for Visitor {
            type Value = Bytes;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("bytes")
            }

            fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Bytes, E> {
                Ok(Bytes(bytes.to_vec()))
            }
        }
        deserializer.deserialize_bytes(Visitor)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stock_crosses_in_slices_and_arrives_whole() {
        let pigs = (0..25_001).map(|id| Arc::new(Pig { id: id.to_string(), ..Pig::default() })).collect();
        let original = Arc::new(Inventory { labels: vec!["bay".into()], pigs, ..Inventory::default() });
        let mut sent = original.clone();
        let slices: Vec<_> = detach(Some(&mut sent)).collect();
        assert!(slices.len() > 1 && sent.pigs.is_empty());
        attach(Some(&mut sent), slices.concat());
        assert!(sent == original);
    }
}
