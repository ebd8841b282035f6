import { expect, test } from 'vitest';
import { Random } from '../../../../core/base/random.ts';
import { matrix, pickRows, row } from '../../../../core/index/linear/matrix.ts';
import { ProductQuantizer } from '../../../../core/index/pq/product-quantizer.ts';
import { FlatPq } from '../../../../core/index/tree-pq/flat-pq.ts';
import { TreePq } from '../../../../core/index/tree-pq/tree-pq.ts';

const random = new Random(1);
const vectors = matrix(
  1500,
  32,
  Float32Array.from({ length: 1500 * 32 }, () => random.normal()),
);
const ids = Int32Array.from({ length: vectors.rows }, (_, at) => at);
const quantizer = await ProductQuantizer.train(vectors, { subvector: 2, codewords: 16 });

function filled(): FlatPq {
  const flat = new FlatPq(quantizer);
  flat.add(ids, quantizer.encode(vectors));
  return flat;
}

test('it proposes what a tree does that visits every leaf', () => {
  const [flat, tree] = [filled(), TreePq.create(quantizer)];
  tree.add(ids, vectors, { fetchVectors: (wanted) => pickRows(vectors, wanted) });
  for (const query of [0, 700, 1499].map((at) => row(vectors, at)))
    expect(flat.shortlist(query, 20).sort()).toEqual(
      tree.shortlist(query, { effort: tree.leafCount, size: 20 }).sort(),
    );
});

test('removed ids are gone, and the others keep their codes', () => {
  const flat = filled();
  const kept = ids.filter((id) => id % 3 === 0 && id < 1400);
  flat.remove([...ids.filter((id) => !kept.includes(id)), 9999]);
  expect(flat.shortlist(row(vectors, 0), 2000).sort()).toEqual(kept);
  expect(kept.map((id) => flat.shortlist(row(vectors, id), 1)[0])).toEqual(kept);
  flat.remove(kept);
  expect(flat.shortlist(row(vectors, 0), 5)).toHaveLength(0);
});
