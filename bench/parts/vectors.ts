// Real descriptors of photos that nothing was trained on, and of an edited copy of each of the first few.
import { Random } from '../../core/base/random.ts';
import { packagePath } from '../../core/base/package.ts';
import { findModel } from '../../core/describe/models.ts';
import { type Matrix, matrix, row, rowRange } from '../../core/index/linear/matrix.ts';
import { onnxRuntime, openSession } from '../../core/onnx/runtime.ts';
