//! Counting outcomes, of which there may be 2^10000.

const LIMB: u64 = 1_000_000_000;

/// The product of the factors, in decimal.
pub(crate) fn product(factors: impl IntoIterator<Item = usize>) -> String {
    let mut limbs = vec![1];
    let mut pending = 1_u64;
    for factor in factors {
        let factor = factor as u64;
        pending = pending.checked_mul(factor).unwrap_or_else(|| {
            multiply(&mut limbs, pending);
            factor
        });
    }
    multiply(&mut limbs, pending);
    let mut digits = limbs.pop().unwrap_or(0).to_string();
    digits.extend(limbs.iter().rev().map(|limb| format!("{limb:09}")));
    digits
}

fn multiply(limbs: &mut Vec<u64>, factor: u64) {
    let mut carry = 0_u128;
    let mut at = 0;
    while at < limbs.len() || carry > 0 {
        if at == limbs.len() {
            limbs.push(0);
        }
        carry += u128::from(limbs[at]) * u128::from(factor);
        limbs[at] = (carry % u128::from(LIMB)) as u64;
        carry /= u128::from(LIMB);
        at += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_machine_arithmetic() {
        assert_eq!(product([]), "1");
        assert_eq!(product([2; 127]), (1_u128 << 127).to_string());
        assert_eq!(product([1000; 12]), 10_u128.pow(36).to_string());
        assert_eq!(product([usize::MAX, 7, 160]), (usize::MAX as u128 * 1120).to_string());
    }
}
