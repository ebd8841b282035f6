// Writes the small part of the ONNX format that our own graphs need. Field numbers are those of onnx.proto.

export interface GraphNode {
  op: string;
  /** The operator is one of onnxruntime's own, and not of the standard. */
  contributed?: boolean;
  inputs: string[];
  outputs: string[];
  /** Whole numbers, lists of them, or `{ float }`. */
  attributes?: Record<string, number | number[] | { float: number }>;
}

export interface GraphValue {
  name: string;
  type?: keyof typeof ELEMENT_TYPES;
  /** A string names a dimension that is free. */
  shape: (number | string)[];
}

export interface GraphConstant {
  name: string;
  shape: number[];
  data: Float32Array | BigInt64Array | Int8Array | Uint8Array;
}

export interface Graph {
  inputs: GraphValue[];
  outputs: GraphValue[];
  nodes: GraphNode[];
  constants?: GraphConstant[];
}

export const ELEMENT_TYPES = { float32: 1, uint8: 2, int8: 3, int64: 7 } as const;
const ATTRIBUTE_TYPES = { float: 1, int: 2, ints: 7 } as const;
const IR_VERSION = 8;
const OPSET = 17;
const CONTRIBUTED = { domain: 'com.microsoft', opset: 1 };

function varint(value: number): Buffer {
  const bytes: number[] = [];
  let rest = BigInt.asUintN(64, BigInt(value));
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return Buffer.from([...bytes, Number(rest)]);
}

const integer = (field: number, value: number): Buffer => Buffer.concat([varint(field * 8), varint(value)]);
const text = (field: number, value: string): Buffer => nested(field, Buffer.from(value));
const bytesOf = (view: ArrayBufferView): Buffer => Buffer.from(view.buffer, view.byteOffset, view.byteLength);

function nested(field: number, ...parts: Buffer[]): Buffer {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  return Buffer.concat([varint(field * 8 + 2), varint(length), ...parts]);
}

function attribute([name, value]: [string, number | number[] | { float: number }]): Buffer {
  const typed = (type: number, ...fields: Buffer[]): Buffer => nested(5, text(1, name), ...fields, integer(20, type));
  if (typeof value === 'number') return typed(ATTRIBUTE_TYPES.int, integer(3, value));
  if (Array.isArray(value)) return typed(ATTRIBUTE_TYPES.ints, ...value.map((item) => integer(8, item)));
  return typed(ATTRIBUTE_TYPES.float, varint(2 * 8 + 5), bytesOf(Float32Array.of(value.float)));
}

function node({ op, contributed, inputs, outputs, attributes = {} }: GraphNode): Buffer {
  const names = [...inputs.map((name) => text(1, name)), ...outputs.map((name) => text(2, name))];
  const domain = contributed ? [text(7, CONTRIBUTED.domain)] : [];
  return nested(1, ...names, text(4, op), ...Object.entries(attributes).map(attribute), ...domain);
}

function valueInfo(field: number, { name, type = 'float32', shape }: GraphValue): Buffer {
  const dimensions = shape.map((size) => nested(1, typeof size === 'string' ? text(2, size) : integer(1, size)));
  return nested(field, text(1, name), nested(2, nested(1, integer(1, ELEMENT_TYPES[type]), nested(2, ...dimensions))));
}

function elementType(data: GraphConstant['data']): number {
  if (data instanceof Float32Array) return ELEMENT_TYPES.float32;
  if (data instanceof Int8Array) return ELEMENT_TYPES.int8;
  return data instanceof Uint8Array ? ELEMENT_TYPES.uint8 : ELEMENT_TYPES.int64;
}

function constant({ name, shape, data }: GraphConstant): Buffer {
  const type = elementType(data);
  return nested(5, ...shape.map((size) => integer(1, size)), integer(2, type), text(8, name), nested(9, bytesOf(data)));
}

/** The bytes of an .onnx file. */
export function encodeGraph({ inputs, outputs, nodes, constants = [] }: Graph): Buffer {
  const graph = nested(
    7,
    ...nodes.map(node),
    text(2, 'lookalike'),
    ...constants.map(constant),
    ...inputs.map((value) => valueInfo(11, value)),
    ...outputs.map((value) => valueInfo(12, value)),
  );
  const opsets = [nested(8, integer(2, OPSET))];
  if (nodes.some(({ contributed }) => contributed))
    opsets.push(nested(8, text(1, CONTRIBUTED.domain), integer(2, CONTRIBUTED.opset)));
  return Buffer.concat([integer(1, IR_VERSION), graph, ...opsets]);
}
