//! Sums of arrays and products of short polynomials, with the widest vector instructions that the processor has.

#![allow(unsafe_code)]

/// Adds `terms` to `sums` place by place, as far as the shorter goes, and tells whether a sum has its top bit set.
/// No sum can wrap if all the top bits were clear before.
#[inline]
pub(super) fn add(sums: &mut [u64], terms: &[u64]) -> bool {
    #[cfg(target_arch = "x86_64")]
    {
        if is_x86_feature_detected!("avx512f") {
            // SAFETY: the processor has the instructions, as was just checked.
            return unsafe { add_with_avx512(sums, terms) };
        }
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has the instructions, as was just checked.
            return unsafe { add_with_avx2(sums, terms) };
        }
    }
    add_portably(sums, terms)
}

/// The compiler turns this loop into the vector instructions that its caller may use.
#[inline(always)]
fn add_portably(sums: &mut [u64], terms: &[u64]) -> bool {
    let mut bits = 0;
    for (sum, &term) in sums.iter_mut().zip(terms) {
        *sum = sum.wrapping_add(term);
        bits |= *sum;
    }
    bits >> 63 != 0
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn add_with_avx2(sums: &mut [u64], terms: &[u64]) -> bool {
    add_portably(sums, terms)
}

/// Most arrays have a few dozen places, so the last few go through one masked step instead of a loop of their own.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
fn add_with_avx512(sums: &mut [u64], terms: &[u64]) -> bool {
    use std::arch::x86_64::{
        _mm512_add_epi64, _mm512_cmplt_epi64_mask, _mm512_mask_storeu_epi64, _mm512_maskz_loadu_epi64, _mm512_or_si512,
        _mm512_setzero_si512,
    };

    let mut bits = _mm512_setzero_si512();
    for (sums, terms) in sums.chunks_mut(8).zip(terms.chunks(8)) {
        let mask = ((1u32 << sums.len().min(terms.len())) - 1) as u8;
        // SAFETY: the mask selects only places that both chunks have, and masked-out places are not touched.
        unsafe {
            let old = _mm512_maskz_loadu_epi64(mask, sums.as_ptr().cast());
            let new = _mm512_add_epi64(old, _mm512_maskz_loadu_epi64(mask, terms.as_ptr().cast()));
            _mm512_mask_storeu_epi64(sums.as_mut_ptr().cast(), mask, new);
            bits = _mm512_or_si512(bits, new);
        }
    }
    _mm512_cmplt_epi64_mask(bits, _mm512_setzero_si512()) != 0
}

/// The words that one step of a product works on.
const LANES: usize = 8;

/// Multiplies the polynomial `product` by `factor` modulo 2^64, and keeps at most `places` coefficients. Neither
/// polynomial may be empty. `padded` is working space.
#[inline]
pub(super) fn multiply(product: &mut Vec<u64>, factor: &[u64], places: usize, padded: &mut Vec<u64>) {
    #[cfg(target_arch = "x86_64")]
    {
        if is_x86_feature_detected!("avx512dq") {
            // SAFETY: the processor has the instructions, as was just checked.
            return unsafe { multiply_with_avx512(product, factor, places, padded) };
        }
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has the instructions, as was just checked.
            return unsafe { multiply_with_avx2(product, factor, places, padded) };
        }
    }
    multiply_portably(product, factor, places, padded);
}

#[inline(always)]
fn multiply_portably(product: &mut Vec<u64>, factor: &[u64], places: usize, padded: &mut Vec<u64>) {
    let old_length = product.len();
    let length = places.min(old_length + factor.len() - 1);
    // With zeros on both sides, every window of the old coefficients is whole.
    padded.clear();
    padded.extend_from_slice(&[0; LANES]);
    padded.extend_from_slice(product);
    padded.extend_from_slice(&[0; LANES]);
    product.clear();
    for start in (0..length).step_by(LANES) {
        let mut sums = [0u64; LANES];
        for power in (start + 1).saturating_sub(old_length)..factor.len().min(start + LANES) {
            let window = &padded[LANES + start - power..][..LANES];
            for lane in 0..LANES {
                sums[lane] = sums[lane].wrapping_add(window[lane].wrapping_mul(factor[power]));
            }
        }
        product.extend_from_slice(&sums);
    }
    product.truncate(length);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn multiply_with_avx2(product: &mut Vec<u64>, factor: &[u64], places: usize, padded: &mut Vec<u64>) {
    multiply_portably(product, factor, places, padded);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512dq")]
fn multiply_with_avx512(product: &mut Vec<u64>, factor: &[u64], places: usize, padded: &mut Vec<u64>) {
    multiply_portably(product, factor, places, padded);
}

#[cfg(test)]
mod tests {
    use super::*;

    type Addition = fn(&mut [u64], &[u64]) -> bool;

    #[test]
    fn products_are_those_of_the_definition() {
        for (old_length, factor_length, places) in (0..1200).map(|i| (1 + i % 20, 1 + i / 20 % 20, 1 + i % 43)) {
            let old: Vec<u64> = (0..old_length).map(|i| 3 + 7 * i as u64).collect();
            let factor: Vec<u64> = (0..factor_length).map(|i| (1 << 33) + (i * i) as u64).collect();
            let mut expected = vec![0; old_length + factor_length - 1];
            for (i, a) in old.iter().enumerate() {
                factor.iter().enumerate().for_each(|(j, b)| expected[i + j] += a * b);
            }
            expected.truncate(places);
            for multiplication in [multiply, multiply_portably] {
                let mut product = old.clone();
                multiplication(&mut product, &factor, places, &mut Vec::new());
                assert_eq!(product, expected);
            }
        }
    }

    #[test]
    fn every_instruction_set_adds_alike() {
        let mut additions: Vec<Addition> = vec![add, add_portably];
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has the instructions, as was just checked.
            additions.push(|sums, terms| unsafe { add_with_avx2(sums, terms) });
        }
        for addition in additions {
            for length in 0..35 {
                for large in 0..=length {
                    let terms: Vec<u64> = (0..length).map(|i| if i == large { (1 << 63) - 1 } else { i }).collect();
                    let mut sums = vec![1; 40];
                    assert_eq!(addition(&mut sums, &terms), large < length);
                    let expected: Vec<u64> = (0..40).map(|i| 1 + terms.get(i).unwrap_or(&0)).collect();
                    assert_eq!(sums, expected);
                }
            }
        }
    }
}
