import { encodeGraph, type Graph, type GraphConstant, type GraphNode } from './graph.ts';

/** Collects a graph's nodes and constants. Each method returns the name of the value that it adds. */
export class GraphBuilder {
  private readonly nodes: GraphNode[] = [];
  private readonly constants: GraphConstant[] = [];

  constant(data: GraphConstant['data'], shape: number[] = [data.length]): string {
    const name = `constant${this.constants.length}`;
    this.constants.push({ name, shape, data });
    return name;
  }

  integers(...values: number[]): string {
    return this.constant(BigInt64Array.from(values, BigInt));
  }

  apply(op: string, inputs: string[], attributes?: GraphNode['attributes']): string {
    return this.add({ op, inputs, attributes });
  }

  /** One of onnxruntime's own operators. */
  applyContributed(op: string, inputs: string[], attributes?: GraphNode['attributes']): string {
    return this.add({ op, inputs, attributes, contributed: true });
  }

  /** Gives a value the name by which it is an output. */
  name(value: string, name: string): void {
    this.nodes.push({ op: 'Identity', inputs: [value], outputs: [name] });
  }

  encode(ends: Pick<Graph, 'inputs' | 'outputs'>): Buffer {
    return encodeGraph({ ...ends, nodes: this.nodes, constants: this.constants });
  }

  private add(node: Omit<GraphNode, 'outputs'>): string {
    const output = `value${this.nodes.length}`;
    this.nodes.push({ ...node, outputs: [output] });
    return output;
  }
}
